#include "distributed/Delivery.h"

#include "distributed/Node.h"

#include <algorithm>

namespace siac_plugin {
namespace {

// A run, as it lies in the box that it is delivered to.
struct Label {
  int64_t Offset;
  int64_t Count;
  int64_t Ghost;
};

// Calls visit(label, tuples) for what the runs, sorted by place, hold of a box.
template <typename Visitor>
void VisitInside(const std::vector<Run>& runs, const Index& grid, const Box& box, size_t tupleSize,
                 const Visitor& visit) {
  const Box whole{{}, grid};
  for (const Box& part : Unwrap(box, grid)) {
    Index shift{}; // from the part's indices to the box's
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t within = (part.First[axis] - box.First[axis]) % grid[axis];
      shift[axis] = box.First[axis] + (within + grid[axis]) % grid[axis] - part.First[axis];
    }
    for (int64_t z = part.First[2]; z < part.End(2); ++z) {
      auto run = std::partition_point(runs.begin(), runs.end(), [&](const Run& candidate) {
        return candidate.Place < whole.Offset(0, part.First[1], z);
      });
      for (; run != runs.end() && run->Place < whole.Offset(0, part.End(1), z); ++run) {
        const int64_t x = run->Place % grid[0];
        const int64_t y = run->Place / grid[0] % grid[1];
        const int64_t first = std::max(x, part.First[0]);
        const int64_t count = std::min(x + run->Count, part.End(0)) - first;
        if (count > 0) {
          visit(Label{box.Offset(first + shift[0], y + shift[1], z + shift[2]), count, run->Ghost},
                run->Tuples + (first - x) * tupleSize);
        }
      }
    }
  }
}

// A box that is being filled.
class Target {
public:
  Target(const Values& format, int64_t elements)
      : Filled(Values::Allocate(format.Type, format.Width, elements)), States(elements, Missing) {}

  void Store(const Label& label, const char* tuples) {
    const size_t size = this->Filled.TupleSize();
    const State state = label.Ghost ? Ghost : Owned;
    for (int64_t at = label.Offset; at < label.Offset + label.Count; ++at, tuples += size) {
      if (this->States[at] < state) {
        std::memcpy(this->Filled.WritableTuple(at), tuples, size);
        this->States[at] = state;
      } else if (state == Owned && std::memcmp(this->Filled.Tuple(at), tuples, size) != 0) {
        throw Error("The blocks have overlapping elements with different values. Load each block "
                    "once, and keep the vtkGhostType array that marks the copies.");
      }
    }
  }

  Values Finish() const {
    if (std::find(this->States.begin(), this->States.end(), Missing) != this->States.end()) {
      throw Holes();
    }
    return this->Filled;
  }

private:
  enum State : unsigned char { Missing, Ghost, Owned };

  Values Filled;
  std::vector<State> States;
};

} // namespace

Error Holes() {
  return Error("The mesh has holes: its blocks do not fill a box, or some cells are blanked. Load "
               "every block, or extract a box of whole elements.");
}

std::vector<Run> RunsOf(const Box& box, const Values& values, const Index& grid) {
  std::vector<Run> runs;
  for (int64_t z = box.First[2]; z < box.End(2); ++z) {
    for (int64_t y = box.First[1]; y < box.End(1); ++y) {
      runs.push_back({Box{{}, grid}.Offset(box.First[0], y, z), box.Count[0],
                      values.Tuple(box.Offset(box.First[0], y, z)), false});
    }
  }
  return runs;
}

Values Deliver(const Team& team, const Index& grid, std::vector<Run> held, const Values& format,
               const Box& wanted) {
  std::stable_sort(held.begin(), held.end(),
                   [](const Run& a, const Run& b) { return a.Place < b.Place; });
  const size_t size = format.TupleSize();
  const std::vector<Box> boxes = team.Collect(wanted);
  std::vector<size_t> lengths(team.Size());
  // What arrives is about as large as the box that it is copied to.
  double bytes = static_cast<double>(wanted.Volume()) * size * (team.IsAlone() ? 1 : 2);
  for (int rank = 0; rank < team.Size(); ++rank) {
    VisitInside(held, grid, rank == team.Rank() ? Box() : boxes[rank], size,
                [&](const Label& label, const char*) {
                  lengths[rank] += sizeof label + label.Count * size;
                });
    bytes += static_cast<double>(lengths[rank]);
  }
  RequireMemoryTogether(team, bytes, "Putting an array in the order of its elements",
                        "Choose fewer Arrays, or free some memory");
  std::vector<Parcel> parcels(team.Size());
  for (int rank = 0; rank < team.Size(); ++rank) {
    parcels[rank].Bytes.reserve(lengths[rank]);
    VisitInside(held, grid, lengths[rank] > 0 ? boxes[rank] : Box(), size,
                [&](const Label& label, const char* tuples) {
                  parcels[rank].Put(label).PutBytes(tuples, label.Count * size);
                });
  }
  parcels = team.Exchange(std::move(parcels));
  Target target(format, wanted.Volume());
  VisitInside(held, grid, wanted, size,
              [&](const Label& label, const char* tuples) { target.Store(label, tuples); });
  for (Parcel& parcel : parcels) {
    while (parcel.HasMore()) {
      const auto label = parcel.Take<Label>();
      target.Store(label, parcel.TakeBytes(label.Count * size));
    }
    parcel = {};
  }
  return target.Finish();
}

} // namespace siac_plugin
