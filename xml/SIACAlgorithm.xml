<ServerManagerConfiguration>
  <ProxyGroup name="siac_bases">
    <SourceProxy name="SIACAlgorithm"
                 class="vtkSIACAlgorithm" base_proxygroup="siac_bases"
                 base_proxyname="SIACInput" base_first="1">
      <IntVectorProperty name="Method" command="SetMethod" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Adaptive" value="0"/>
          <Entry text="SIAC" value="1"/>
          <Entry text="Compact" value="2"/>
        </EnumerationDomain>
        <Documentation>
          SIAC is the textbook convolution. It has order 2k+1, but smears features that the mesh
          barely resolves. Compact removes the jumps with local fits, at order k+1. Adaptive uses
          SIAC where the data are resolved, and a narrower filter elsewhere and on stretched or curved
          quadrilaterals and hexahedra. It also limits overshoots at shocks.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Boundary" command="SetBoundary" number_of_elements="1"
                         default_values="5">
        <EnumerationDomain name="enum">
          <Entry text="Auto" value="5"/>
          <Entry text="Stable" value="0"/>
          <Entry text="Low Moments" value="4"/>
          <Entry text="Cell Average" value="1"/>
          <Entry text="Position Dependent" value="2"/>
          <Entry text="One Sided" value="3"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="2" inverse="1"/>
        </Hints>
        <Documentation>
          What replaces the kernel near a wall. Stable amplifies noise least, but has only order k+1
          there. Low Moments and Cell Average keep order 2k+1. With Adaptive, Auto takes Low Moments
          where that is reliable and Stable elsewhere; with SIAC it is Stable. Position Dependent
          and One Sided are the published filters, and amplify noise strongly.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepInRange" command="SetKeepInRange" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Keep each component between the lowest and the highest of its values in the input, so
          that a positive density stays positive. Where the field would leave that range it is cut
          off, and its derivatives are zero.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="InterfacesX" command="AddInterfaceX"
                            clean_command="ClearInterfacesX" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="2"/>
        </Hints>
        <Documentation>
          The x coordinates of element edges, such as material interfaces, that are walls for both
          sides. Changes of element size are found without being listed.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="InterfacesY" command="AddInterfaceY"
                            clean_command="ClearInterfacesY" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="2"/>
        </Hints>
        <Documentation>
          The y coordinates of element edges, such as material interfaces, that are walls for both
          sides. Changes of element size are found without being listed.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="InterfacesZ" command="AddInterfaceZ"
                            clean_command="ClearInterfacesZ" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="2"/>
        </Hints>
        <Documentation>
          The z coordinates of element edges, such as material interfaces, that are walls for both
          sides. Changes of element size are found without being listed.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="KernelScale" command="SetKernelScale" number_of_elements="1"
                            default_values="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0.015625"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="2" inverse="1"/>
        </Hints>
        <Documentation>
          The spacing of the kernel's knots, in elements, up to 64. Only 1 raises the order. To see
          the convolution with a changed kernel, set Method to SIAC, because Adaptive only
          interpolates it between the usual breaks.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="SplineCount" command="SetSplineCount" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="64"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="2" inverse="1"/>
        </Hints>
        <Documentation>
          The number of B-splines in the kernel, where 0 means 2k+1. The kernel reproduces
          polynomials of any degree below this number.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SplineOrder" command="SetSplineOrder" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="32"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="2" inverse="1"/>
        </Hints>
        <Documentation>
          The order of the kernel's B-splines, where 0 means k+1.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeGradient" command="SetComputeGradient" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_gradient, the exact gradient of the filtered field.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeDivergence" command="SetComputeDivergence"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_divergence for each vector.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeVorticity" command="SetComputeVorticity"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_vorticity for each vector.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeQCriterion" label="Compute Q Criterion"
                         command="SetComputeQCriterion" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_q_criterion for each vector.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeLambda2" label="Compute Lambda2" command="SetComputeLambda2"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_lambda2 for each vector: the middle eigenvalue of S² + Ω², where S and Ω are the
          gradient's symmetric and antisymmetric parts. It is negative in a vortex. A 2D flow counts
          as constant along z, so without divergence this is minus its Q-criterion.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeHessian" command="SetComputeHessian" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_hessian, nine second derivatives for each component.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepUnfiltered" command="SetKeepUnfiltered" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_unfiltered, the input's polynomials at the same points. A point on an element
          edge takes the higher element's value.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepWeight" command="SetKeepWeight" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Method" value="0"/>
        </Hints>
        <Documentation>
          Add NAME_weight, which is 1 where the data are resolved and the result is far more accurate
          than they are, and 0 where it is mainly smoother.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepErrorEstimate" command="SetKeepErrorEstimate"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add NAME_error, the filtered field minus the input, as a root mean square over each
          element. Where the kernel is used, this estimates the solver's error.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="OutputPrecision" command="SetOutputPrecision" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Float64" value="0"/>
          <Entry text="Float32" value="1"/>
        </EnumerationDomain>
        <Documentation>
          Float32 halves the output's memory, but keeps only seven digits of the accuracy gained.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Filtering">
        <Property name="Method"/>
        <Property name="Boundary"/>
        <Property name="KeepInRange"/>
      </PropertyGroup>

      <!-- A list of numbers shows no label of its own. -->
      <PropertyGroup label="Interfaces X">
        <Property name="InterfacesX"/>
      </PropertyGroup>

      <PropertyGroup label="Interfaces Y">
        <Property name="InterfacesY"/>
      </PropertyGroup>

      <PropertyGroup label="Interfaces Z">
        <Property name="InterfacesZ"/>
      </PropertyGroup>

      <PropertyGroup label="Kernel">
        <Property name="KernelScale"/>
        <Property name="SplineCount"/>
        <Property name="SplineOrder"/>
      </PropertyGroup>

      <PropertyGroup label="Results">
        <Property name="ComputeGradient"/>
        <Property name="ComputeDivergence"/>
        <Property name="ComputeVorticity"/>
        <Property name="ComputeQCriterion"/>
        <Property name="ComputeLambda2"/>
        <Property name="ComputeHessian"/>
        <Property name="KeepUnfiltered"/>
        <Property name="KeepWeight"/>
        <Property name="KeepErrorEstimate"/>
        <Property name="OutputPrecision"/>
      </PropertyGroup>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
