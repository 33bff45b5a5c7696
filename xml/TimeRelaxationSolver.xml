<ServerManagerConfiguration>
  <ProxyGroup name="siac_bases">
    <SourceProxy name="TimeRelaxationProblem" class="vtkTimeRelaxationSolver">
      <DoubleVectorProperty name="Velocity" command="SetVelocity"
        number_of_elements="3" default_values="1 0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The constant velocity a.
        </Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="InitialCondition" command="SetInitialCondition"
        number_of_elements="1" default_values="if(x &lt;= 0.5, 1, 0)">
        <Documentation>
          u at time 0, as a formula in x, y, z, t and pi.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Inflow" command="SetInflow"
        number_of_elements="1" default_values="">
        <Documentation>
          u where the velocity points into the mesh. If empty, the initial condition's formula, with
          t as the time.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="SourceTerm" command="SetSourceTerm"
        number_of_elements="1" default_values="">
        <Documentation>
          The right side f. If empty, 0.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ExactSolution" command="SetExactSolution"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>
          If given, adds u_exact, and as field data the L2 error and its maximum over the steps so
          far.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="PeriodicX" label="Periodic X" command="SetPeriodicX"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the x axis, whose points must match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicY" label="Periodic Y" command="SetPeriodicY"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the y axis, whose points must match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicZ" label="Periodic Z" command="SetPeriodicZ"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the z axis, whose points must match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Relaxation" command="SetRelaxation"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Symmetric"/>
          <Entry value="1" text="Simple"/>
          <Entry value="2" text="Filter Each Step"/>
          <Entry value="3" text="None"/>
        </EnumerationDomain>
        <Documentation>
          How the fluctuation u* is damped: by the term chi (u*, v*), by the term chi (u*, v), by
          subtracting part of it after each step, or not at all.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="RelaxationRate" command="SetRelaxationRate"
        number_of_elements="1" default_values="-1">
        <DoubleRangeDomain name="range" min="-1"/>
        <Documentation>
          The rate chi. -1 takes the speed divided by the largest cell's diameter.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Relaxation" values="0 1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FilterShare" command="SetFilterShare"
        number_of_elements="1" default_values="0.1">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          The fraction of the fluctuation that is removed after each step.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Relaxation" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Radius" command="SetRadius"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The averaging radius. 0 takes 0.1 sqrt(h L), for the largest cell's diameter h and the
          longest side L of the mesh.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Relaxation" value="3" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="DeconvolutionOrder" command="SetDeconvolutionOrder"
        number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The van Cittert steps N. Accuracy calls for at least the degree of the elements.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Relaxation" value="3" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="FilterBoundary" command="SetFilterBoundary"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Keep Values"/>
          <Entry value="1" text="Zero"/>
          <Entry value="2" text="Natural"/>
        </EnumerationDomain>
        <Documentation>
          What the average does on the boundary: equal the solution, vanish, or have no flux through
          it.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Relaxation" value="3" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="FinalTime" command="SetFinalTime"
        number_of_elements="1" default_values="0.4">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The time of the last frame.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfFrames" command="SetNumberOfFrames"
        number_of_elements="1" default_values="21">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>
          The evenly spaced times, from 0 to the final one, at which the solution can be shown.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="TimeStep" command="SetTimeStep"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The longest time step; it is shortened to land on the frames. 0 takes a tenth of the time
          to cross the largest cell.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          The times of the frames.
        </Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Problem">
        <Property name="Velocity"/>
        <Property name="InitialCondition"/>
        <Property name="Inflow"/>
        <Property name="SourceTerm"/>
        <Property name="ExactSolution"/>
        <Property name="PeriodicX"/>
        <Property name="PeriodicY"/>
        <Property name="PeriodicZ"/>
      </PropertyGroup>
      <PropertyGroup label="Time Relaxation">
        <Property name="Relaxation"/>
        <Property name="RelaxationRate"/>
        <Property name="FilterShare"/>
        <Property name="Radius"/>
        <Property name="DeconvolutionOrder"/>
        <Property name="FilterBoundary"/>
      </PropertyGroup>
      <PropertyGroup label="Time">
        <Property name="FinalTime"/>
        <Property name="NumberOfFrames"/>
        <Property name="TimeStep"/>
      </PropertyGroup>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <SourceProxy name="TimeRelaxationSolver" class="vtkTimeRelaxationSolver"
      label="Time Relaxation Solver"
      base_proxygroup="siac_bases" base_proxyname="TimeRelaxationProblem">
      <Documentation short_help="Solve an advection problem by finite elements with time relaxation.">
        Solves u_t + a . grad u = f on an interval or a rectangle by continuous finite elements,
        with the time relaxation of Connors and Layton. The output is u over time.
      </Documentation>
      <IntVectorProperty name="MeshType" command="SetMeshType"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Interval"/>
          <Entry value="1" text="Alternating Interval"/>
          <Entry value="2" text="Delaunay Rectangle"/>
        </EnumerationDomain>
        <Documentation>
          Equal intervals, intervals of the mesh size and half of it in turn, or irregular
          triangles.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Length" command="SetLength"
        number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The mesh runs from x = 0 to this.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Height" command="SetHeight"
        number_of_elements="1" default_values="0.25">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The rectangle runs from y = 0 to this.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="MeshType" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="MeshSize" command="SetMeshSize"
        number_of_elements="1" default_values="0.025">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The longest interval, or the spacing of the points on the rectangle's sides.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Degree" command="SetDegree"
        number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="1" max="2"/>
        <Documentation>
          The degree of the elements.
        </Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Mesh">
        <Property name="MeshType"/>
        <Property name="Length"/>
        <Property name="Height"/>
        <Property name="MeshSize"/>
        <Property name="Degree"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="SIAC"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="filters">
    <SourceProxy name="TimeRelaxationSolverOnMesh" class="vtkTimeRelaxationSolver"
      label="Time Relaxation Solver On Mesh"
      base_proxygroup="siac_bases" base_proxyname="TimeRelaxationProblem">
      <Documentation short_help="Solve an advection problem with time relaxation on the input's mesh.">
        The Time Relaxation Solver, on the mesh of its input. The output is u over time.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          The mesh: an image, a grid, a surface or a curve whose cells share their points.
        </Documentation>
      </InputProperty>
      <IntVectorProperty name="Degree" command="SetDegree"
        number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="1" max="2"/>
        <Documentation>
          1 takes the cells as they are, linear or quadratic. 2 makes linear intervals, triangles
          and tetrahedra quadratic.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
