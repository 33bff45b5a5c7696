<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="DGSolver" class="vtkDGSolver" label="DG Solver">
      <Documentation short_help="Solve a PDE by a discontinuous Galerkin method."
          long_help="Makes DG data to filter, by solving a convection-diffusion problem.">
        Solves u_t + div F(u) + c u = eps Laplacian(u) + s on a Cartesian grid. Each output point
        is an element, and its array u holds Legendre coefficients: apply SIAC Filter to see the
        field. Formulas are written as in the Calculator, in x, y, z, t and pi.
      </Documentation>

      <IntVectorProperty name="Equation" command="SetEquation"
          number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Convection-Diffusion"/>
          <Entry value="1" text="Burgers"/>
          <Entry value="2" text="Linear System"/>
        </EnumerationDomain>
        <Documentation>
          The flux F along each axis: Velocity times u, Velocity times u^2/2, or a matrix times u.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Velocity" command="SetVelocity"
          number_of_elements="3" default_values="1 1 1">
        <DoubleRangeDomain name="range"/>
        <Documentation>The velocity, or the factors on Burgers' flux.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="2" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <StringVectorProperty name="MatrixX" command="SetMatrixX"
          number_of_elements="1" default_values="0 1; 1 0">
        <Documentation>
          The flux matrix along x, with semicolons between rows. Empty means zero. It must have
          real eigenvalues and a full set of eigenvectors.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="2"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="MatrixY" command="SetMatrixY"
          number_of_elements="1" default_values="">
        <Documentation>
          The flux matrix along y, with semicolons between rows. Empty means zero. It must have
          real eigenvalues and a full set of eigenvectors.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="2"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="MatrixZ" command="SetMatrixZ"
          number_of_elements="1" default_values="">
        <Documentation>
          The flux matrix along z, with semicolons between rows. Empty means zero. It must have
          real eigenvalues and a full set of eigenvectors.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="2"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="Speed" command="SetSpeed"
          number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>
          A formula for a factor, 0 or more, by which a linear flux is multiplied. It is evaluated
          at each element's centre. Empty means 1.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="1" inverse="1"/>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="Diffusion" command="SetDiffusion"
          number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The coefficient eps, treated by the local DG method.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Reaction" command="SetReaction"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>The coefficient c; positive values damp the solution.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="InitialCondition" command="SetInitialCondition"
          number_of_elements="1" default_values="sin(2*pi*x)*cos(2*pi*y)">
        <Documentation>
          A formula for u at time 0. A system takes one for each component, with semicolons
          between them; those left out at the end are 0.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="SourceTerm" command="SetSourceTerm"
          number_of_elements="1" default_values="">
        <Documentation>
          A formula for s, written as the initial condition is. Empty means 0.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="BoundaryValue" command="SetBoundaryValue"
          number_of_elements="1" default_values="">
        <Documentation>
          A formula for u outside the walls of axes that are not periodic. Convection takes what
          flows in; diffusion takes it on every wall. Empty means 0.
        </Documentation>
      </StringVectorProperty>
      <PropertyGroup label="Problem">
        <Property name="Equation"/>
        <Property name="Velocity"/>
        <Property name="MatrixX"/>
        <Property name="MatrixY"/>
        <Property name="MatrixZ"/>
        <Property name="Speed"/>
        <Property name="Diffusion"/>
        <Property name="Reaction"/>
        <Property name="InitialCondition"/>
        <Property name="SourceTerm"/>
        <Property name="BoundaryValue"/>
      </PropertyGroup>

      <IntVectorProperty name="Elements" command="SetElements"
          number_of_elements="3" default_values="16 16 0">
        <IntRangeDomain name="range" min="0 0 0"/>
        <Documentation>
          The elements along x, y and z: 2 or more, or 0 for a missing axis.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Bounds" command="SetBounds"
          number_of_elements="6" default_values="0 1 0 1 0 1">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The lower and upper ends of x, y and z. A missing axis stays at its lower one.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="PeriodicX" command="SetPeriodicX"
          number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Whether x wraps around, or ends in walls.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicY" command="SetPeriodicY"
          number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Whether y wraps around, or ends in walls.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicZ" command="SetPeriodicZ"
          number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Whether z wraps around, or ends in walls.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Degree" command="SetDegree"
          number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="0" max="15"/>
        <Documentation>
          The polynomial degree k. Filtering lifts the order from k+1 to 2k+1.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Space" command="SetSpace"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Tensor"/>
          <Entry value="1" text="Total Degree"/>
          <Entry value="2" text="Serendipity"/>
        </EnumerationDomain>
        <Documentation>Which products of polynomials an element holds.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Mesh">
        <Property name="Elements"/>
        <Property name="Bounds"/>
        <Property name="PeriodicX"/>
        <Property name="PeriodicY"/>
        <Property name="PeriodicZ"/>
        <Property name="Degree"/>
        <Property name="Space"/>
      </PropertyGroup>

      <DoubleVectorProperty name="FinalTime" command="SetFinalTime"
          number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          When the run ends. At 0 the output is the projected initial condition.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfTimeSteps" command="SetNumberOfTimeSteps"
          number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          With 1, the output is the solution at the final time. With more, it follows the
          animation, through this many times from 0 to the final one. Accuracy does not depend on
          it.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="TimeIntegrator" command="SetTimeIntegrator"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="SSP-RK3"/>
          <Entry value="2" text="SSP-RK4"/>
          <Entry value="3" text="Exponential"/>
        </EnumerationDomain>
        <Documentation>
          Exponential is exact in time, for linear equations with no source, boundary value or
          limiter. Auto takes it where it applies and fits in 1 GB, and SSP-RK4 elsewhere.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="StepSize" command="SetStepSize"
          number_of_elements="1" default_values="0.5" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="1e-6"/>
        <Documentation>
          The Runge-Kutta step, as a fraction of one that is safely stable. Above 1 the run may blow
          up.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="TimeIntegrator" value="3" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <PropertyGroup label="Time">
        <Property name="FinalTime"/>
        <Property name="NumberOfTimeSteps"/>
        <Property name="TimeIntegrator"/>
        <Property name="StepSize"/>
      </PropertyGroup>

      <IntVectorProperty name="Scheme" command="SetScheme"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Discontinuous Galerkin"/>
          <Entry value="1" text="Galerkin"/>
          <Entry value="2" text="Galerkin with Artificial Diffusion"/>
        </EnumerationDomain>
        <Documentation>The two continuous schemes work in one dimension alone.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ArtificialDiffusionPower" command="SetArtificialDiffusionPower"
          number_of_elements="1" default_values="2" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="1"/>
        <Documentation>The added diffusion is the element width to this power.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Scheme" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="BurgersFlux" command="SetBurgersFlux"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Godunov"/>
          <Entry value="1" text="Lax-Friedrichs"/>
        </EnumerationDomain>
        <Documentation>
          The numerical flux between elements. Lax-Friedrichs takes 1.1 times the speed of the
          largest mean, and smears shocks more.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Equation" value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Limiter" command="SetLimiter"
          number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Applies Cockburn and Shu's TVB limiter, which stops oscillations at shocks.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="TVBBound" command="SetTVBBound" label="TVB Bound"
          number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The limiter's M: it spares variations up to M h^2 within an element. Give about the
          largest second derivative of the smooth solution, so that its peaks are not flattened.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
              property="Limiter" value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="ComputeGradient" command="SetComputeGradient"
          number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds the array q, the local DG method's own gradient of u, as DG data.
        </Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Method">
        <Property name="Scheme"/>
        <Property name="ArtificialDiffusionPower"/>
        <Property name="BurgersFlux"/>
        <Property name="Limiter"/>
        <Property name="TVBBound"/>
        <Property name="ComputeGradient"/>
      </PropertyGroup>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>The times of the animation.</Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <InitializationHelper class="vtkSMSIACPresenter"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
