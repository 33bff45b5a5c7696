<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACInfo" label="SIAC Info"
                 class="vtkSIACInfo" base_proxygroup="siac_bases"
                 base_proxyname="SIACInput">
      <Documentation short_help="Show how DG data are read.">
        Says how the SIAC filters read each array of the input, and what they would make of it.
        Size, Jump and EstimatedError are the root mean squares of the field, of its jumps between
        elements, and of its estimated error. Rounding is the relative precision of its numbers.
        KernelFraction is the mean of the filter's weight, leaving out where the data are constant.
        An array is Resolved if the filter can remove most of its error. Action and Outlook say what
        is done to it and what to expect. Those are the columns of the first output, Table, which
        Report transposes. The GUI shows Summary, which says the same in words.
      </Documentation>
      <OutputPort name="Table" index="0"/>
      <OutputPort name="Report" index="1"/>
      <OutputPort name="Summary" index="2"/>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <View type="SpreadSheetView"/>
        <PipelineIcon name="SpreadSheetView"/>
        <InitializationHelper class="vtkSMSIACPresenter">
          <View type="None" port="0"/>
          <View type="None" port="1"/>
        </InitializationHelper>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
