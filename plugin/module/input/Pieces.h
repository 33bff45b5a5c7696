// The datasets that an input is made of, and the arrays that they share, over all the ranks.
#ifndef SIAC_PLUGIN_PIECES_H
#define SIAC_PLUGIN_PIECES_H

#include "distributed/Team.h"

#include <vtkSmartPointer.h>

#include <map>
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
  Pieces(vtkDataObject* input, const Team& team);

  const Team& Ranks() const { return this->Members; }

  // This rank's, which may be none. None is empty, and either all are structured or none is.
  const std::vector<vtkDataSet*>& DataSets() const { return this->Leaves; }
  // On all the ranks.
  size_t Count() const { return this->Total; }
  bool AreStructured() const { return this->Structured; }

  // Whether a piece has fewer axes than another rank's. Splitting an axis of few cells, VTK gives
  // some ranks a flat copy of a neighbour's face, whose cells are not elements.
  bool IsFlat(int dimension) const { return dimension < this->Dimension; }

  // One of the SIAC_* arrays, from the field data of the input or else of a piece; null if absent.
  vtkAbstractArray* FieldArray(const char* name) const;
  // The floating-point arrays that every piece has, without VTK's own.
  std::vector<ArrayEntry> Candidates(Centring centring) const;
  // Of an array of any type that every piece has; otherwise 0.
  int Width(Centring centring, const std::string& name) const;
  // Such an array, from each of DataSets(). Throws Error if one is too short.
  std::vector<vtkDataArray*> Arrays(Centring centring, const std::string& name) const;

private:
  struct Listed : ArrayEntry {
    bool Candidate;
  };

  void FindLeaves(vtkDataObject* input);
  void ListArrays(Centring centring);
  void ShareFieldData(vtkDataObject* input);

  Team Members;
  size_t Total = 0;
  int Dimension = 0; // the highest of any structured piece, under MPI
  std::map<Centring, std::vector<Listed>> Common;
  std::map<std::string, vtkSmartPointer<vtkAbstractArray>> FieldData;
  std::vector<vtkDataSet*> Leaves;
  bool Structured = false;
};

// 'a', 'b' and 'c', for messages.
std::string QuotedList(const std::vector<std::string>& names);

} // namespace siac_plugin

#endif
