#include "support/gas_tube.h"

#include "support/reference_filter.h"

#include <algorithm>
#include <cmath>

namespace filtering {
namespace {

constexpr double kGamma = 1.4;

double Pressure(const Point& u) {
  return (kGamma - 1) * (u[2] - u[1] * u[1] / (2 * u[0]));
}

Point GasFlux(const Point& u) {
  return {u[1], u[1] * u[1] / u[0] + Pressure(u), (u[2] + Pressure(u)) * u[1] / u[0]};
}

double WaveSpeed(const Point& u) {
  return std::abs(u[1] / u[0]) + std::sqrt(kGamma * Pressure(u) / u[0]);
}

double Minmod(double a, double b) {
  return a * b <= 0 ? 0 : std::abs(a) < std::abs(b) ? a : b;
}

class Tube {
public:
  Tube(int elements, int modes) : N(elements), Modes(modes) {
    for (const auto& node : reference::Lobatto(modes + 2)) {
      Values& values = Basis.emplace_back();
      Values& slopes = Slopes.emplace_back();
      for (int n = 0; n < modes; ++n) {
        values.push_back(static_cast<double>(reference::Legendre(n, 2 * node.x - 1)));
        slopes.push_back(
            static_cast<double>(2 * node.weight * reference::Legendre(n, 2 * node.x - 1, 1)));
      }
    }
  }

  Point At(const Values& u, int element, size_t node) const {
    Point state{};
    for (int i = 0; i < 3 * Modes; ++i) {
      state[i / Modes] += u[element * 3 * Modes + i] * Basis[node][i % Modes];
    }
    return state;
  }

  // With Rusanov's flux. The waves must not reach the ends.
  Values EulerStep(const Values& u, double dt) const {
    Values next = u;
    const size_t last = Basis.size() - 1;
    for (int face = 0; face <= N; ++face) {
      const Point below = face > 0 ? At(u, face - 1, last) : At(u, 0, 0);
      const Point above = face < N ? At(u, face, 0) : below;
      const double speed = std::max(WaveSpeed(below), WaveSpeed(above));
      const Point fluxes[2] = {GasFlux(below), GasFlux(above)};
      for (int i = 0; i < 3 * Modes; ++i) {
        const int c = i / Modes;
        const double flux = dt * (2 * (i % Modes) + 1) *
                            (fluxes[0][c] + fluxes[1][c] - speed * (above[c] - below[c])) / 2;
        if (face > 0) {
          next[(face - 1) * 3 * Modes + i] -= flux;
        }
        if (face < N) {
          next[face * 3 * Modes + i] += flux * Basis[0][i % Modes];
        }
      }
      for (size_t node = 0; face < N && node <= last; ++node) {
        const Point flux = GasFlux(At(u, face, node));
        for (int i = 0; i < 3 * Modes; ++i) {
          next[face * 3 * Modes + i] +=
              dt * (2 * (i % Modes) + 1) * Slopes[node][i % Modes] * flux[i / Modes];
        }
      }
    }
    return next;
  }

  // Cockburn and Shu's minmod limiter, and then halving towards the mean until all is positive.
  void Limit(Values& u) const {
    for (int element = 1; element + 1 < N; ++element) {
      const Point ends[2] = {At(u, element, 0), At(u, element, Basis.size() - 1)};
      for (int c = 0; c < 3; ++c) {
        double* modes = &u[(element * 3 + c) * Modes];
        const double bound = Minmod(modes[0] - modes[-3 * Modes], modes[3 * Modes] - modes[0]);
        const double rises[2] = {modes[0] - ends[0][c], ends[1][c] - modes[0]};
        if (Minmod(rises[0], bound) != rises[0] || Minmod(rises[1], bound) != rises[1]) {
          modes[1] = Minmod(modes[1], bound);
          std::fill(modes + 2, modes + Modes, 0.0);
        }
      }
      for (size_t node = 0; node < Basis.size(); ++node) {
        for (int round = 0; round < 60 && !IsPositive(At(u, element, node)); ++round) {
          for (int i = 0; i < 3 * Modes; ++i) {
            u[element * 3 * Modes + i] *= i % Modes ? 0.5 : 1.0;
          }
        }
      }
    }
  }

private:
  static bool IsPositive(const Point& u) { return u[0] > 0 && Pressure(u) > 0; }

  int N;
  int Modes;
  std::vector<Values> Basis;
  std::vector<Values> Slopes; // times the nodes' weights
};

} // namespace

Problem SolveGasTube(int elements, int degree, GasState left, GasState right, double time) {
  Problem problem({elements}, degree, false);
  problem.options = siac_plan_options_defaults();
  problem.components = 3;
  Values& u = problem.data;
  u.resize(static_cast<size_t>(elements) * 3 * (degree + 1));
  for (int element = 0; element < elements; ++element) {
    const GasState state = 2 * element < elements ? left : right;
    u[3 * element * (degree + 1)] = state.density;
    u[(3 * element + 2) * (degree + 1)] = state.pressure / (kGamma - 1);
  }
  const Tube tube(elements, degree + 1);
  const double fastest = 2.5 * std::sqrt(kGamma * left.pressure / left.density);
  const int steps = static_cast<int>(time * elements * fastest * (degree + 1) * (degree + 2));
  for (int step = 0; step < steps; ++step) {
    const Values start = u;
    for (const double kept : {0.0, 0.75, 1.0 / 3}) { // Shu and Osher's three stages
      u = tube.EulerStep(u, time * elements / steps);
      for (size_t i = 0; i < u.size(); ++i) {
        u[i] += kept * (start[i] - u[i]);
      }
      tube.Limit(u);
    }
  }
  return problem;
}

} // namespace filtering
