<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACFilter" label="SIAC Filter"
                 class="vtkSIACFilter" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <Documentation short_help="Smooth DG data and raise their accuracy.">
        Removes the jumps between the elements of a discontinuous Galerkin solution of degree k and,
        where it is resolved, raises its accuracy: on a Cartesian mesh, from order k+1 to 2k+1. Apply
        it directly to what the solver wrote: Clean to Grid destroys the jumps that it needs.
      </Documentation>
      <IntVectorProperty name="SamplesPerElement" command="SetSamplesPerElement"
                         number_of_elements="1" default_values="4">
        <IntRangeDomain name="range" min="0"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="OutputGrid" value="3" inverse="1"/>
        </Hints>
        <Documentation>
          Into how many parts each edge of an element is divided. In 3D, memory grows with its cube.
          A filter made from the menu starts with 0, which takes enough for the degree k: 3k/2, and
          at least 4.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputGrid" command="SetOutputGrid"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="Unstructured"/>
          <Entry value="2" text="Rectilinear"/>
          <Entry value="3" text="Lagrange"/>
        </EnumerationDomain>
        <Documentation>
          Auto gives an image or a rectilinear grid for a Cartesian mesh, and linear cells for any
          other. Unstructured always gives those, which suits a series whose mesh changes.
          Rectilinear gives a rectilinear grid, also for a solver's cells on a smoothly stretched mesh.
          Lagrange gives one cell of degree k+2 for each element, which keeps the accuracy between
          the points. At a shock such cells can overshoot, even with KeepInRange, and from k = 8
          severely.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <!-- An image's default, Slice, would draw the smooth field as flat pixels. -->
        <RepresentationType view="RenderView" type="Surface"/>
        <InitializationHelper class="vtkSMSIACPresenter" dimension="1">
          <View type="XYChartView"/>
          <Plotable/>
        </InitializationHelper>
      </Hints>
      <IntVectorProperty name="AddCoordinates" command="SetAddCoordinates"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add the samples' coordinates to an image or a rectilinear grid, as the array Points. A
          chart needs them for its axis, so showing the filter in one turns this on.
        </Documentation>
      </IntVectorProperty>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
