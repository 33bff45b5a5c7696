// SIAC Info's table, turned so that a person can read it.
#ifndef SIAC_PLUGIN_REPORT_H
#define SIAC_PLUGIN_REPORT_H

class vtkTable;

namespace siac_plugin {

// ParaView's spreadsheet sorts columns by name, but keeps the order of rows. So each column of
// `table`, and then each array of its field data, becomes a row of text. The first column's values
// name the report's columns.
void MakeReport(vtkTable* table, vtkTable* report);

} // namespace siac_plugin

#endif
