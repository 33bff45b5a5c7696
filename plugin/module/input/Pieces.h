// The datasets that an input is made of, and the arrays that they share.
#ifndef SIAC_PLUGIN_PIECES_H
#define SIAC_PLUGIN_PIECES_H

#include <string>
#include <vector>

class vtkAbstractArray;
class vtkDataArray;
class vtkDataObject;
class vtkDataSet;

namespace siac_plugin {

enum class Centring { Points, Cells };

// An array's name, and the numbers in each of its tuples.
struct ArrayEntry {
  std::string Name;
  int Width = 1;
};

class Pieces {
public:
  // Throws Error if the input is empty, refined, or of a kind that holds no DG data.
  explicit Pieces(vtkDataObject* input);

  // None is empty, and either all are structured or none is.
  const std::vector<vtkDataSet*>& DataSets() const { return this->Leaves; }
  bool AreStructured() const { return this->Structured; }

  // From the field data of the input, or else of a piece; null if there is none.
  vtkAbstractArray* FieldArray(const char* name) const;
  // The floating-point arrays that every piece has, without VTK's own.
  std::vector<ArrayEntry> Candidates(Centring centring) const;
  // One for each piece; empty if any lacks it. Throws Error if one is too short.
  std::vector<vtkDataArray*> Arrays(Centring centring, const std::string& name) const;

private:
  vtkDataObject* Input;
  std::vector<vtkDataSet*> Leaves;
  bool Structured = false;
};

// 'a', 'b' and 'c', for messages.
std::string QuotedList(const std::vector<std::string>& names);

} // namespace siac_plugin

#endif
