<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACStreamTracer" label="SIAC Stream Tracer"
                 class="vtkSIACStreamTracer" base_proxygroup="siac_bases"
                 base_proxyname="SIACStreamlines">
      <Documentation short_help="Trace streamlines of the filtered field.">
        Traces streamlines through the filtered velocity, in double precision. A line goes on
        through a periodic boundary as a new polyline. Its points carry IntegrationTime and Speed,
        and the line carries SeedIds and ReasonForTermination. That is 1 at a wall, 3 before a NaN,
        4 at the limit of time or length, 5 at MaximumSteps, and 6 at a stagnation point.
      </Documentation>
      <InputProperty name="Seeds" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Hints>
          <Optional/>
        </Hints>
        <Documentation>
          Any dataset, whose points are then the seeds in place of the Seed Type's.
        </Documentation>
      </InputProperty>

      <InputProperty name="SeedType" command="SetInputConnection" port_index="2"
                     panel_visibility="default">
        <ProxyListDomain name="proxy_list">
          <Proxy group="extended_sources" name="HighResLineSource"/>
          <Proxy group="extended_sources" name="PointSource"/>
        </ProxyListDomain>
        <Documentation>
          A line or a cloud of seeds, placed with a widget. Each starts with 36 seeds. On a 2D mesh
          they are moved into its plane.
        </Documentation>
      </InputProperty>

      <PropertyGroup label="Seeds">
        <Property name="SeedType"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <InitializationHelper class="vtkSMSIACPresenter" seeds="36"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
