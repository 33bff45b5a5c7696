<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="GkeyllReader" class="vtkGkeyllReader" label="Gkeyll Reader">
      <Documentation short_help="Read Gkeyll's .gkyl fields."
                     long_help="Read Gkeyll's .gkyl fields as modal DG data.">
        Reads a Gkeyll field of one to three dimensions. The output is an image whose cell arrays
        f0, f1, ... hold each field's Legendre tensor coefficients, the cell mean first. The SIAC
        filters take it with no further settings. Several files make a time series.
      </Documentation>

      <StringVectorProperty name="FileName" command="AddFileName" clean_command="RemoveAllFileNames"
                            repeat_command="1" number_of_elements="0" animateable="0"
                            panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The file, or the frames of one field in any order.</Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          The times stored in the files or, where they have none, the numbers in their names.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="BasisType" command="SetBasisType" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Auto"/>
          <Entry value="1" text="Serendipity"/>
          <Entry value="2" text="Tensor"/>
          <Entry value="3" text="Maximal Order"/>
          <Entry value="4" text="Hybrid"/>
          <Entry value="5" text="Gyrokinetic Hybrid"/>
          <Entry value="6" text="Finite Volume"/>
        </EnumerationDomain>
        <Documentation>
          The basis that the simulation used. Auto takes it from the file. Finite Volume reads each
          value in a cell as a field of its own, unscaled.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Degree" command="SetDegree" number_of_elements="1"
                         default_values="-1">
        <IntRangeDomain name="range" min="-1" max="15"/>
        <Documentation>
          The simulation's polynomial order, which is 1 for a hybrid basis and 0 for finite-volume
          output. -1 takes it from the file.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="VelocityDimensions" command="SetVelocityDimensions"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="2"/>
        <Documentation>
          How many of a hybrid basis's axes are velocities: 1 for 2x1v, 2 for 1x2v. 0 takes it from
          the file, or from the number of values in a cell.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="BasisType"
                                   values="0 4"/>
        </Hints>
      </IntVectorProperty>

      <PropertyGroup label="Overrides for Missing Metadata">
        <Property name="BasisType"/>
        <Property name="Degree"/>
        <Property name="VelocityDimensions"/>
      </PropertyGroup>

      <Hints>
        <InitializationHelper class="vtkSMSIACPresenter"/>
        <ReaderFactory extensions="gkyl" file_description="Gkeyll Files"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
