<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SIACPlotOverLine" label="SIAC Plot Over Line"
                 class="vtkSIACPlotOverLine" base_proxygroup="siac_bases"
                 base_proxyname="SIACAlgorithm">
      <Documentation short_help="Chart the filtered field along a line.">
        Evaluates the SIAC-filtered field and its exact derivatives along a straight line, and
        charts them against arc_length, the distance from Point1. Periodic axes wrap. Points outside
        the mesh get NaN, and 0 in vtkValidPointMask.
      </Documentation>
      <DoubleVectorProperty name="Point1" command="SetPoint1" number_of_elements="3"
                            default_values="0 0 0">
        <BoundsDomain name="range" mode="normal" default_mode="min">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>
          Where the line starts. A new filter takes the lowest corner of the input's bounds.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Point2" command="SetPoint2" number_of_elements="3"
                            default_values="1 0 0">
        <BoundsDomain name="range" mode="normal" default_mode="max">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>
          Where the line ends. A new filter takes the highest corner of the input's bounds.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="1"
                         default_values="1000">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          The number of equal segments. The line has one point more.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Line" panel_widget="InteractiveLine">
        <Property name="Point1" function="Point1WorldPosition"/>
        <Property name="Point2" function="Point2WorldPosition"/>
        <Property name="Input" function="Input"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="SIAC"/>
        <Visibility replace_input="0"/>
        <View type="XYChartView" also_show_in_current_view="1"/>
        <Plotable/>
        <InitializationHelper class="vtkSMSIACPresenter"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
