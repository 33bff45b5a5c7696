<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACFilter" label="SIAC Filter"
                 class="vtkSIACFilter" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <Documentation short_help="Smooth DG data and raise their accuracy.">
        Removes the jumps between the elements of a discontinuous Galerkin solution of degree k and,
        where it is resolved, raises its order of accuracy from k+1 to 2k+1. The output is an image
        of the filtered field, or a rectilinear grid if the elements have several sizes. Apply it
        directly to what the solver wrote: Clean to Grid destroys the jumps that it needs.
      </Documentation>
      <IntVectorProperty name="SamplesPerElement" command="SetSamplesPerElement"
                         number_of_elements="1" default_values="4">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          How finely the result is sampled: with m, an axis of n elements gets n m + 1 points, from
          wall to wall. In 3D, memory grows with its cube.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <!-- An image's default, Slice, would draw the smooth field as flat pixels. -->
        <RepresentationType view="RenderView" type="Surface"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
