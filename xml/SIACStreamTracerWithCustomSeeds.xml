<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACStreamTracerWithCustomSeeds" label="SIAC Stream Tracer With Custom Seeds"
                 class="vtkSIACStreamTracer" base_proxygroup="siac_bases"
                 base_proxyname="SIACStreamlines">
      <Documentation short_help="Trace the filtered field from any points.">
        SIAC Stream Tracer, seeded at the points of another dataset.
      </Documentation>
      <InputProperty name="Seeds" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          Any dataset, whose points are the seeds.
        </Documentation>
      </InputProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
