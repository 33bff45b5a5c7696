<ServerManagerConfiguration>
  <ProxyGroup name="siac_bases">
    <SourceProxy name="SIACStreamlines"
                 class="vtkSIACStreamTracer" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <StringVectorProperty name="Vectors" command="AddVectors" clean_command="ClearVectors"
                            repeat_command="1" number_of_elements_per_command="1" panel_first="1">
        <ArrayListDomain name="array_list" data_type="VTK_FLOAT VTK_DOUBLE">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="4"/>
        </Hints>
        <Documentation>
          The velocity: one vector array, or a scalar array for each component, in order. With none
          ticked, the input's only vector.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Direction" command="SetDirection" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Both" value="0"/>
          <Entry text="Forward" value="1"/>
          <Entry text="Backward" value="2"/>
        </EnumerationDomain>
        <Documentation>
          Which way to trace from each seed. Both gives two lines.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Integrator" command="SetIntegrator" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Runge-Kutta 4-5" value="0"/>
          <Entry text="Runge-Kutta 4" value="1"/>
        </EnumerationDomain>
        <Documentation>
          Runge-Kutta 4-5 chooses its steps to meet the Tolerance. Runge-Kutta 4 takes the TimeStep.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="TimeStep" command="SetTimeStep" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Integrator" value="1"/>
        </Hints>
        <Documentation>
          The step of Runge-Kutta 4, and the first of Runge-Kutta 4-5. 0 means the time to cross a
          quarter of an element.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="1e-8">
        <DoubleRangeDomain name="range" min="1e-15"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Integrator" value="0"/>
        </Hints>
        <Documentation>
          The error allowed in one step, as a fraction of an element's width.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MaximumTime" command="SetMaximumTime" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          How long to trace in each direction. With 0, a line goes on until it is four times as long
          as the mesh's diagonal, or until it all but stops or circles in a tiny orbit.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="MaximumSteps" command="SetMaximumSteps" number_of_elements="1"
                         default_values="100000" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most steps in each direction.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="TraceUnfiltered" command="SetTraceUnfiltered" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Trace the input's own polynomials, jumps and all, for comparison.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Velocity">
        <Property name="Vectors"/>
      </PropertyGroup>

      <PropertyGroup label="Streamlines">
        <Property name="Direction"/>
        <Property name="Integrator"/>
        <Property name="TimeStep"/>
        <Property name="Tolerance"/>
        <Property name="MaximumTime"/>
        <Property name="MaximumSteps"/>
        <Property name="TraceUnfiltered"/>
      </PropertyGroup>

      <PropertyGroup name="ArraysHeading" label="Arrays to carry along">
        <Property name="Arrays"/>
      </PropertyGroup>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
