<ServerManagerConfiguration>
  <ProxyGroup name="siac_internal">
    <SourceProxy name="SIACAlgorithm" class="vtkSIACAlgorithm">
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
