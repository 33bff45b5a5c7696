<ServerManagerConfiguration>
  <ProxyGroup name="siac_bases">
    <SourceProxy name="SIACInput" class="vtkSIACAlgorithm">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="input_array" attribute_type="any" optional="1"/>
        <Documentation>
          DG data: the cells that a solver wrote, on any mesh, or modal coefficients on an
          image.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
                            repeat_command="1" number_of_elements_per_command="1">
        <ArrayListDomain name="array_list" data_type="VTK_FLOAT VTK_DOUBLE"
                         in_process="SIACArrayListDomain">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="4"/>
        </Hints>
        <Documentation>
          The arrays to filter. With none ticked, every floating-point array that holds DG data is
          filtered; a stream tracer then carries its velocity alone.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Degree" command="SetDegree" number_of_elements="1"
                         default_values="-1">
        <IntRangeDomain name="range" min="-1" max="15"/>
        <Documentation>
          The solver's polynomial degree. With -1 it is found from the data.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Basis" command="SetBasis" number_of_elements="1" default_values="-1"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Auto" value="-1"/>
          <Entry text="Legendre" value="0"/>
          <Entry text="Orthonormal Legendre" value="1"/>
          <Entry text="Unit Legendre" value="2"/>
          <Entry text="Monomial" value="3"/>
          <Entry text="Gauss Nodes" value="4"/>
          <Entry text="Lobatto Nodes" value="5"/>
          <Entry text="Equispaced Nodes" value="6"/>
        </EnumerationDomain>
        <Documentation>
          The functions that modal coefficients multiply. Auto reads the field data SIAC_Basis, and
          otherwise means Legendre, with P_n(1) = 1. Orthonormal Legendre is sqrt(n + 1/2) P_n, Unit
          Legendre is sqrt(2n + 1) P_n, and Monomial is ((x - centre) / h)^n.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Space" command="SetSpace" number_of_elements="1" default_values="-1"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Auto" value="-1"/>
          <Entry text="Tensor" value="0"/>
          <Entry text="Total Degree" value="1"/>
          <Entry text="Serendipity" value="2"/>
        </EnumerationDomain>
        <Documentation>
          Which modes an element of modal data holds. Auto reads the field data SIAC_Space, and
          otherwise means Tensor.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="TupleOrder" command="SetTupleOrder" number_of_elements="1"
                         default_values="-1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry text="Auto" value="-1"/>
          <Entry text="X Fastest" value="0"/>
          <Entry text="Last Axis Fastest" value="1"/>
          <Entry text="By Total Degree" value="2"/>
          <Entry text="VTK Corners" value="4"/>
          <Entry text="Components Then X" value="3"/>
          <Entry text="Components Then Last Axis" value="5"/>
          <Entry text="Components Then Total Degree" value="6"/>
          <Entry text="Components Then VTK Corners" value="7"/>
        </EnumerationDomain>
        <Documentation>
          The order of an element's numbers in modal data. Auto reads the field data SIAC_Order, and
          otherwise means X Fastest. The orders that start with Components Then list all the
          components of one mode before the next mode.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SamplesInInput" command="SetSamplesInInput" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          For cell-centred samples of DG data, as Trixi writes by default: how many cells an element
          spans along each axis. 0 detects it where the data allow.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="PeriodicX" command="SetPeriodicX" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          The domain is periodic along x, so the kernel wraps round instead of meeting walls. The
          field data SIAC_Periodic can say so too.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="PeriodicY" command="SetPeriodicY" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          The domain is periodic along y, so the kernel wraps round instead of meeting walls. The
          field data SIAC_Periodic can say so too.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="PeriodicZ" command="SetPeriodicZ" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          The domain is periodic along z, so the kernel wraps round instead of meeting walls. The
          field data SIAC_Periodic can say so too.
        </Documentation>
      </IntVectorProperty>

      <!-- Each Option gives libsiac's term for a property. flatten_proxies.py writes the hints
           that hide it. -->
      <IntVectorProperty name="IdleOptions" command="GetIdleOptions" information_only="1"
                         number_of_elements="14" default_values="0 0 0 0 0 0 0 0 0 0 0 0 0 0"
                         panel_visibility="never">
        <Hints>
          <Option property="Basis" term="basis"/>
          <Option property="Space" term="space"/>
          <Option property="TupleOrder" term="tuple_order"/>
          <Option property="SamplesInInput" term="samples_in_input"/>
          <Option property="PeriodicX" term="periodic[0]"/>
          <Option property="PeriodicY" term="periodic[1]"/>
          <Option property="PeriodicZ" term="periodic[2]"/>
          <Option property="Boundary" term="boundary"/>
          <Option property="KernelScale" term="kernel_scale"/>
          <Option property="SplineCount" term="spline_count"/>
          <Option property="SplineOrder" term="spline_order"/>
          <Option property="InterfacesX" term="interfaces[0]"/>
          <Option property="InterfacesY" term="interfaces[1]"/>
          <Option property="InterfacesZ" term="interfaces[2]"/>
        </Hints>
        <Documentation>
          Flags for the settings that have no meaning for the input. The panel hides those, unless
          they have been changed.
        </Documentation>
      </IntVectorProperty>

      <!-- Python takes a property's name from its label, so the list keeps its own. -->
      <PropertyGroup name="ArraysHeading" label="Arrays (none ticked means all)">
        <Property name="Arrays"/>
      </PropertyGroup>

      <PropertyGroup label="DG Data">
        <Property name="Degree"/>
        <Property name="Basis"/>
        <Property name="Space"/>
        <Property name="TupleOrder"/>
        <Property name="SamplesInInput"/>
        <Property name="PeriodicX"/>
        <Property name="PeriodicY"/>
        <Property name="PeriodicZ"/>
      </PropertyGroup>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
