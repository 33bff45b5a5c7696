<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACInfo" label="SIAC Info"
                 class="vtkSIACInfo" base_proxygroup="siac_bases"
                 base_proxyname="SIACInput">
      <Documentation short_help="Show how DG data are read.">
        Says how the SIAC filters read the input, in a table with a row for each array: its
        components, degree, basis and space, the relative Rounding of its numbers, the root mean
        squares of the field (Size) and of its jumps between elements (Jump), and whether it is
        Resolved, so that the kernel can lower most of its error. Three columns say what the Adaptive
        method will do: its Backend, the KernelFraction of the domain that gets the kernel (leaving
        out where the data are constant), and the input's EstimatedError, as a root mean square.
        The table's field data describe the mesh's axes. The GUI shows the second output, Report,
        which has all this as text, with a column for each array.
      </Documentation>
      <OutputPort name="Table" index="0"/>
      <OutputPort name="Report" index="1"/>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <View type="SpreadSheetView"/>
        <PipelineIcon name="SpreadSheetView"/>
        <InitializationHelper class="vtkSMSIACPresenter">
          <View type="None" port="0"/>
        </InitializationHelper>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
