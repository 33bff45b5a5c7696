<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="DifferentialFilter" class="vtkDifferentialFilter" label="Differential Filter">
      <Documentation short_help="Split continuous fields into resolved scales and fluctuations.">
        Averages point arrays with the differential filter G = (I - radius^2 Laplacian)^-1, by
        finite elements on the input's own mesh, and undoes the averaging of the large scales by van
        Cittert deconvolution. Adds NAME_average, NAME_deconvolved and NAME_fluctuation.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="point_arrays" attribute_type="point" optional="1"/>
        <Documentation>
          An image, a grid, a surface or a curve whose cells share their points.
        </Documentation>
      </InputProperty>
      <StringVectorProperty name="Arrays" command="AddArray" clean_command="ClearArrays"
        repeat_command="1" number_of_elements_per_command="1">
        <ArrayListDomain name="array_list" input_domain_name="point_arrays">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The point arrays to filter. With none chosen, every floating-point one is.
        </Documentation>
        <Hints>
          <NoDefault/>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="Radius" command="SetRadius"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The averaging radius, in the units of the mesh. The average halves a wave of length 2 pi
          times the radius. 0 takes the mean distance between neighbouring points.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="DeconvolutionOrder" command="SetDeconvolutionOrder"
        number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The van Cittert steps N. More of them keep the large scales more exactly and cut off more
          sharply. With 0 the deconvolved field is the average.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Boundary" command="SetBoundary"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Keep Values"/>
          <Entry value="1" text="Zero"/>
          <Entry value="2" text="Natural"/>
        </EnumerationDomain>
        <Documentation>
          What the average does on the boundary: equal the input, vanish, or have no flux through
          it, which conserves the integral.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicX" label="Periodic X" command="SetPeriodicX"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the x axis. On an unstructured or curvilinear mesh their points must
          match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicY" label="Periodic Y" command="SetPeriodicY"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the y axis. On an unstructured or curvilinear mesh their points must
          match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicZ" label="Periodic Z" command="SetPeriodicZ"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join the two ends of the z axis. On an unstructured or curvilinear mesh their points must
          match.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PeriodicEnds" command="SetPeriodicEnds"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="Repeated"/>
          <Entry value="2" text="Distinct"/>
        </EnumerationDomain>
        <Documentation>
          Along a periodic axis of an image or a rectilinear grid: whether the last plane of points
          repeats the first, or lies one spacing short of it. Auto says Repeated if their values are
          equal.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="CompositeDecorator">
            <Expression type="or">
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                property="PeriodicX" value="1"/>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                property="PeriodicY" value="1"/>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                property="PeriodicZ" value="1"/>
            </Expression>
          </PropertyWidgetDecorator>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="Filter">
        <Property name="Radius"/>
        <Property name="DeconvolutionOrder"/>
      </PropertyGroup>
      <PropertyGroup label="Boundaries">
        <Property name="Boundary"/>
        <Property name="PeriodicX"/>
        <Property name="PeriodicY"/>
        <Property name="PeriodicZ"/>
        <Property name="PeriodicEnds"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="SIAC"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
