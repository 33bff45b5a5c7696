#include "convert/Report.h"

#include "support/Error.h"

#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

namespace siac_plugin {
namespace {

std::string Shown(vtkAbstractArray* array, vtkIdType index) {
  const vtkVariant value = array->GetVariantValue(index);
  return value.IsDouble() ? Text(value.ToDouble()) : Text(value.ToString());
}

std::string Listed(vtkAbstractArray* array) {
  std::string text;
  for (vtkIdType index = 0; index < array->GetNumberOfValues(); ++index) {
    text += (index > 0 ? ", " : "") + Shown(array, index);
  }
  return text;
}

} // namespace

void MakeReport(vtkTable* table, vtkTable* report) {
  report->Initialize();
  vtkFieldData* common = table->GetFieldData();
  for (vtkIdType row = -1; row < table->GetNumberOfRows(); ++row) {
    const bool labels = row < 0;
    const vtkNew<vtkStringArray> texts;
    // The space sorts the labels before any array.
    texts->SetName(labels ? " Property" : Shown(table->GetColumn(0), row).c_str());
    for (vtkIdType index = 1; index < table->GetNumberOfColumns(); ++index) {
      vtkAbstractArray* column = table->GetColumn(index);
      texts->InsertNextValue(labels ? column->GetName() : Shown(column, row));
    }
    for (int index = 0; index < common->GetNumberOfArrays(); ++index) {
      vtkAbstractArray* array = common->GetAbstractArray(index);
      texts->InsertNextValue(labels ? array->GetName() : Listed(array));
    }
    report->AddColumn(texts);
  }
}

} // namespace siac_plugin
