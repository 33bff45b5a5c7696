<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACResampleToImage" label="SIAC Resample To Image"
                 class="vtkSIACResampleToImage" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <Documentation short_help="Evaluate the filtered field on a uniform grid.">
        Evaluates the SIAC-filtered field and its exact derivatives on a uniform grid, for spectra
        or volume rendering. Points outside the mesh get NaN, and 0 in vtkValidPointMask, and are
        hidden.
      </Documentation>
      <IntVectorProperty name="SamplingDimensions" command="SetSamplingDimensions"
                         number_of_elements="3" default_values="100 100 100">
        <IntRangeDomain name="range"/>
        <Documentation>
          The points along x, y and z. An axis gets one point where the bounds have no width. Over
          a whole period, the end that would repeat the start is left out.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="UseInputBounds" command="SetUseInputBounds" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Cover the whole mesh.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="SamplingBounds" command="SetSamplingBounds"
                            number_of_elements="6" default_values="0 1 0 1 0 1">
        <BoundsDomain name="bounds" mode="data_bounds">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="UseInputBounds" value="0"/>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="From"/>
            <ComponentLabel component="1" label="To"/>
          </ShowComponentLabels>
        </Hints>
        <Documentation>
          Without UseInputBounds, the least and the greatest x, then y, then z. Two equal ones give
          a slice.
        </Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <RepresentationType view="RenderView" type="Surface"/>
        <InitializationHelper class="vtkSMSIACPresenter"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
