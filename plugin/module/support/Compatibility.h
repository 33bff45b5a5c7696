// What differs among the VTKs of ParaView 5.11 to 6.2. Each difference is detected from the
// headers, because ParaView's snapshots of VTK do not have the features that their numbers suggest.
#ifndef SIAC_PLUGIN_COMPATIBILITY_H
#define SIAC_PLUGIN_COMPATIBILITY_H

#include <vtkAlgorithm.h>
#include <vtkUnsignedCharArray.h>

#include <type_traits>
#include <utility>

namespace siac_plugin {

// What an override of vtkAlgorithm::Update must return. For a port alone, that is void before
// VTK 9.7.
template <typename... Arguments>
using UpdateResult = decltype(std::declval<vtkAlgorithm&>().Update(std::declval<Arguments>()...));

template <typename Grid, typename = void> inline constexpr bool HasCellTypesOfAnyArray = false;
template <typename Grid>
inline constexpr bool
    HasCellTypesOfAnyArray<Grid, std::void_t<decltype(std::declval<Grid&>().GetCellTypes())>> =
        true;

// Of a vtkUnstructuredGrid. From VTK 9.6, a grid of one type may keep a constant array, for which
// the older getter gives null.
template <typename Grid> vtkDataArray* CellTypesOf(Grid* grid) {
  if constexpr (HasCellTypesOfAnyArray<Grid>) {
    return grid->GetCellTypes();
  } else {
    return grid->GetCellTypesArray();
  }
}

} // namespace siac_plugin

#endif
