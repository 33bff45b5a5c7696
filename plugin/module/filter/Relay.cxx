#include "filter/Relay.h"

#include "common/Error.h"
#include "filter/PointOwners.h"

#include <map>

namespace siac_plugin {
namespace {

// A line that a rank is to carry on.
struct Baton {
  int64_t Line;
  int64_t Leg;
  siac_particle Particle;
};

// The next leg starts at the line's last point, which it may have moved onto a boundary.
void Extend(Streamline& line, Streamline leg) {
  if (!line.Points.empty() && !leg.Points.empty()) {
    leg.Points.front().wrapped |= line.Points.back().wrapped;
    line.Points.pop_back();
  }
  line.Points.insert(line.Points.end(), leg.Points.begin(), leg.Points.end());
  line.Seed = leg.Seed;
  line.Particle = leg.Particle;
}

std::vector<Streamline> JoinLegs(std::vector<Parcel> parcels,
                                 const std::vector<Streamline>& seeded) {
  std::map<std::pair<int64_t, int64_t>, Streamline> legs;
  for (Parcel& parcel : parcels) {
    while (parcel.HasMore()) {
      const auto end = parcel.Take<Baton>();
      legs[{end.Line, end.Leg}] = {seeded[end.Line].Seed, end.Particle,
                                   parcel.Take<std::vector<siac_line_point>>()};
    }
    parcel = {};
  }
  std::vector<Streamline> lines;
  for (auto& [key, leg] : legs) {
    Extend(key.second == 0 ? lines.emplace_back() : lines.back(), std::move(leg));
  }
  return lines;
}

std::vector<Baton> PassOn(std::vector<Parcel> parcels, const Team& team) {
  std::vector<Baton> batons;
  for (Parcel& parcel : team.Exchange(std::move(parcels))) {
    while (parcel.HasMore()) {
      batons.push_back(parcel.Take<Baton>());
    }
  }
  return batons;
}

} // namespace

std::vector<Streamline>
RelayStreamlines(const DGMesh& mesh, std::vector<Streamline> lines, const Team& team,
                 const std::function<void(std::vector<Streamline>&)>& trace) {
  if (team.IsAlone()) {
    trace(lines);
    return lines;
  }
  const auto count = static_cast<int64_t>(lines.size());
  std::vector<Baton> batons;
  for (int64_t line = 0; line < count; ++line) {
    if (OwnerOfPoint(mesh, lines[line].Particle.point, team.Size()) == team.Rank()) {
      batons.push_back({line, 0, lines[line].Particle});
    }
  }
  std::vector<Parcel> finished(team.Size());
  do {
    std::vector<Streamline> legs;
    legs.reserve(batons.size());
    for (const Baton& baton : batons) {
      legs.push_back({lines[baton.Line].Seed, baton.Particle, {}});
    }
    trace(legs);
    std::vector<Parcel> onward(team.Size());
    for (size_t i = 0; i < legs.size(); ++i) {
      Baton end{batons[i].Line, batons[i].Leg, legs[i].Particle};
      finished[end.Line * team.Size() / count].Put(end).Put(legs[i].Points);
      if (end.Particle.end != SIAC_END_REGION) {
        continue;
      }
      const int owner = OwnerOfPoint(mesh, end.Particle.point, team.Size());
      if (owner == team.Rank()) {
        throw Error("One step of a streamline crosses more elements than neighbouring ranks have "
                    "in common. Lower TimeStep, with Integrator RK4 if the elements differ much in "
                    "size.");
      }
      ++end.Leg;
      onward[owner].Put(end);
    }
    batons = PassOn(std::move(onward), team);
  } while (team.Any(!batons.empty()));
  return JoinLegs(team.Exchange(std::move(finished)), lines);
}

} // namespace siac_plugin
