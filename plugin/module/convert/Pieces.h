// The datasets that an input is made of, lent to libsiac with their arrays and field data.
#ifndef SIAC_PLUGIN_PIECES_H
#define SIAC_PLUGIN_PIECES_H

#include "convert/Views.h"

#include <string>

class vtkDataObject;
class vtkFieldData;

namespace siac_plugin {

// Adds the SIAC_* arrays, if there are field data, as metadata.
void LendFieldData(siac_dataset* dataset, vtkFieldData* fields);

class Pieces {
public:
  // Throws Error if the input is of a kind that holds no DG data.
  explicit Pieces(vtkDataObject* input);

  bool IsEmpty() const { return this->Leaves.empty(); }
  // It changes whenever the points or the cells of an unstructured piece do.
  std::vector<uint64_t> CellStamp() const;

  // This object must outlive the loan. An array, which might have to be copied, is left without
  // data unless it may be among the `wanted`.
  void LendTo(siac_dataset* dataset, const std::vector<std::string>& wanted);

private:
  void LendArrays(siac_dataset* dataset, vtkDataSet* leaf, siac_centring centring,
                  const std::vector<std::string>& wanted);

  vtkDataObject* Input;
  std::vector<vtkDataSet*> Leaves; // none is empty
  Views Storage;
};

} // namespace siac_plugin

#endif
