<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACProbe" label="SIAC Probe"
                 class="vtkSIACProbe" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <Documentation short_help="Evaluate the filtered field on any dataset.">
        Evaluates the SIAC-filtered field and its exact derivatives at the points of the
        Destination, with no image in between. Periodic axes wrap. Points outside the mesh get
        zeros, and 0 in vtkValidPointMask.
      </Documentation>
      <InputProperty name="Destination" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          The line, plane, surface or points to evaluate the field on.
        </Documentation>
      </InputProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <InitializationHelper class="vtkSMSIACPresenter"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
