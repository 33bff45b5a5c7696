#include "support/reference_filter.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace reference {
namespace {

using Vector = std::vector<Real>;
using Function = std::function<Real(Real)>;

Real Power(Real base, int exponent) {
  Real result = 1;
  for (int i = 0; i < std::abs(exponent); ++i) {
    result *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

Real Factorial(int n) {
  return n <= 1 ? 1 : n * Factorial(n - 1);
}

// Gaussian elimination with partial pivoting.
Vector Solve(std::vector<Vector> matrix, Vector right) {
  const int size = static_cast<int>(right.size());
  for (int i = 0; i < size; ++i) {
    int pivot = i;
    for (int row = i; row < size; ++row) {
      pivot = std::abs(matrix[row][i]) > std::abs(matrix[pivot][i]) ? row : pivot;
    }
    std::swap(matrix[i], matrix[pivot]);
    std::swap(right[i], right[pivot]);
    for (int row = 0; row < size; ++row) {
      const Real factor = row == i ? 0 : matrix[row][i] / matrix[i][i];
      for (int column = i; column < size; ++column) {
        matrix[row][column] -= factor * matrix[i][column];
      }
      right[row] -= factor * right[i];
    }
  }
  for (int i = 0; i < size; ++i) {
    right[i] /= matrix[i][i];
  }
  return right;
}

// The roots in (-1, 1) of a derivative of P_n, by bisection between those of the one above.
Vector Roots(int degree, int derivative) {
  if (derivative >= degree) {
    return {};
  }
  Vector fences = Roots(degree, derivative + 1);
  fences.insert(fences.begin(), -1);
  fences.push_back(1);
  Vector roots;
  for (size_t i = 0; i + 1 < fences.size(); ++i) {
    Real low = fences[i];
    Real high = fences[i + 1];
    const bool rising = Legendre(degree, high, derivative) > 0;
    for (int step = 0; step < 66; ++step) {
      const Real middle = (low + high) / 2;
      ((Legendre(degree, middle, derivative) > 0) == rising ? high : low) = middle;
    }
    roots.push_back(low);
  }
  return roots;
}

const Vector& CachedRoots(int degree, int derivative) {
  thread_local Vector cache[64][2];
  if (cache[degree][derivative].empty()) {
    cache[degree][derivative] = Roots(degree, derivative);
  }
  return cache[degree][derivative];
}

void Add(Functional& sum, const Functional& term, Real factor) {
  for (const Node& node : term) {
    if (factor != 0) {
      sum.push_back({node.x, node.weight * factor});
    }
  }
}

Real Apply(const Functional& functional, const Function& u) {
  Real sum = 0;
  for (const Node& node : functional) {
    sum += node.weight * u(node.x);
  }
  return sum;
}

// The integral of f u over [from, to], split at element edges.
Functional Integral(int points, Real from, Real to, const Function& f) {
  Functional result;
  for (int edge = static_cast<int>(std::floor(from)); edge < to; ++edge) {
    const Real lower = std::max<Real>(from, edge);
    const Real upper = std::min<Real>(to, edge + 1);
    for (const Node& node : upper - lower > 1e-14L ? Gauss(points, lower, upper) : Functional()) {
      result.push_back({node.x, node.weight * f(node.x)});
    }
  }
  return result;
}

Function WindowLegendre(int degree, Real from, Real width, int derivative = 0) {
  return [=](Real x) {
    return Legendre(degree, 2 * (x - from) / width - 1, derivative) * Power(2 / width, derivative);
  };
}

// A derivative at x of the polynomial with `terms` terms that best matches the given moments.
Functional Fit(const std::vector<Functional>& moments, int terms, Real from, Real width, Real x,
               int derivative) {
  const int count = static_cast<int>(moments.size());
  // The augmented system of least squares, which does not square the condition number.
  std::vector<Vector> matrix(count + terms, Vector(count + terms));
  Vector right(count + terms);
  for (int p = 0; p < terms; ++p) {
    right[count + p] = WindowLegendre(p, from, width, derivative)(x);
    for (int i = 0; i < count; ++i) {
      matrix[i][i] = count == terms ? 0 : 1e-3L;
      matrix[i][count + p] = matrix[count + p][i] =
          Apply(moments[i], WindowLegendre(p, from, width));
    }
  }
  const Vector weights = Solve(matrix, right);
  Functional result;
  for (int i = 0; i < count; ++i) {
    Add(result, moments[i], weights[i]);
  }
  return result;
}

class Definition {
public:
  Definition(const siac_plan_options& options, int degree, int elements, bool periodic)
      : Options(options), K(degree), N(elements), Periodic(periodic),
        Count(options.spline_count ? options.spline_count : 2 * degree + 1),
        Order(options.spline_order ? options.spline_order : degree + 1),
        Scale(options.kernel_scale), Radius(Scale * (Count - 1 + Order) / 2) {}

  Functional Value(Real x) const {
    if (Options.method == SIAC_METHOD_COMPACT) {
      return Hermite(x);
    }
    if (Periodic || Options.boundary == SIAC_BOUNDARY_ONE_SIDED) {
      return Convolution(Count, x);
    }
    if (Options.boundary == SIAC_BOUNDARY_POSITION_DEPENDENT) {
      const Real theta = Theta(std::clamp<Real>((std::min(x, N - x) - Radius) / (2 * Scale), 0, 1));
      Functional result;
      Add(result, Convolution(Count, x), theta);
      Add(result, Convolution(2 * Count - 1, x), 1 - theta);
      return result;
    }
    return KernelFits(x) ? Convolution(Count, x) : Hermite(x);
  }

private:
  bool KernelFits(Real x) const { return x >= Radius && x <= N - Radius; }

  Real Theta(Real t) const {
    const Function bump = [this](Real s) { return Power(s * (1 - s), K + 1); };
    return Apply(Gauss(K + 2, 0, t), bump) / Apply(Gauss(K + 2, 0, 1), bump);
  }

  Functional SplineMoment(Real centre, int points, int derivative) const {
    Functional result;
    for (int piece = 0; piece < Order; ++piece) {
      const Real from = centre + Scale * (piece - Order / 2.0L);
      Add(result,
          Integral(points, from, from + Scale,
                   [&](Real y) { return BSpline(Order, (centre - y) / Scale, derivative); }),
          Power(Scale, -1 - derivative));
    }
    return result;
  }

  // A derivative may be taken only where the kernel is not shifted.
  Functional Convolution(int count, Real x, int derivative = 0) const {
    const Real radius = Scale * (count - 1 + Order) / 2;
    const Real middle = Periodic ? x : std::max(radius, std::min(x, N - radius));
    const auto centre = [&](int g) { return middle + Scale * (g - (count - 1) / 2.0L); };
    std::vector<Vector> matrix(count, Vector(count));
    Vector right(count);
    for (int g = 0; g < count; ++g) {
      const Functional moment = SplineMoment(centre(g), (count + Order) / 2 + 1, 0);
      for (int p = 0; p < count; ++p) {
        const Function polynomial = WindowLegendre(p, middle - Scale * count / 2, Scale * count);
        matrix[p][g] = Apply(moment, polynomial);
        right[p] = polynomial(x);
      }
    }
    const Vector weights = Solve(matrix, right);
    Functional result;
    for (int g = 0; g < count; ++g) {
      Add(result, SplineMoment(centre(g), (K + Order) / 2 + 1, derivative), weights[g]);
    }
    return result;
  }

  Functional CompactJet(Real x, int derivative) const {
    const Real width = Periodic ? 2 : std::min(2, N);
    const Real from = Periodic ? x - 1 : std::max<Real>(0, std::min(x - 1, N - width));
    Functional result;
    for (int p = 0; p <= 2 * K + 1; ++p) {
      Add(result, Integral(2 * K + 2, from, from + width, WindowLegendre(p, from, width)),
          (2 * p + 1) / width * WindowLegendre(p, from, width, derivative)(x));
    }
    return result;
  }

  Functional WallJet(Real x, int derivative, bool mirrored) const {
    const bool stable =
        Options.boundary == SIAC_BOUNDARY_STABLE || Options.boundary == SIAC_BOUNDARY_AUTO;
    const bool low = Options.boundary == SIAC_BOUNDARY_LOW_MOMENTS;
    const int width = stable ? std::min(K + 2, N) : !low ? 3 * K + 1 : K < 2 ? 2 * K + 2 : 7;
    const int offset = std::clamp(
        static_cast<int>(std::floor((mirrored ? N - x : x) - width / 2.0L)), 0, N - width);
    const int from = mirrored ? N - width - offset : offset;
    std::vector<Functional> moments;
    for (int element = from; element < from + width; ++element) {
      for (int mode = 0; mode <= (stable ? K : low ? std::max(K - 2, 0) : 0); ++mode) {
        moments.emplace_back();
        Add(moments.back(),
            Integral(2 * K + 2, element, element + 1, WindowLegendre(mode, element, 1)),
            std::sqrt(2.0L * mode + 1));
      }
    }
    const int terms = std::min<int>(stable ? 2 * K + 2 : low ? 2 * K + 3 : width, moments.size());
    return Fit(moments, terms, from, width, x, derivative);
  }

  Functional Jet(Real x, int derivative) const {
    if (Options.method == SIAC_METHOD_COMPACT) {
      return CompactJet(x, derivative);
    }
    if (KernelFits(x)) {
      return Convolution(Count, x, derivative);
    }
    Functional result;
    Add(result, WallJet(x, derivative, 2 * x > N), 0.5L);
    Add(result, WallJet(x, derivative, 2 * x >= N), 0.5L);
    return result;
  }

  Vector Breaks() const {
    const bool zones = Options.method != SIAC_METHOD_COMPACT && 2 * Radius <= N;
    Vector breaks = Periodic ? Vector() : Vector{0, Real(N)};
    for (int i = -1; i <= N + 1; ++i) {
      const Real x = i + (K % 2 ? 0 : 0.5L);
      const Real distance = std::min(x, N - x);
      if (Periodic || (distance > 0 && (!zones || distance <= Radius - 0.25L))) {
        breaks.push_back(x);
      }
    }
    if (zones) {
      breaks.insert(breaks.end(), {Radius, N - Radius});
    }
    std::sort(breaks.begin(), breaks.end());
    return breaks;
  }

  Functional Hermite(Real x) const {
    const Vector breaks = Breaks();
    const auto upper = std::lower_bound(breaks.begin() + 1, breaks.end(), x);
    const Real ends[2] = {upper[-1], upper[0]};
    const int size = 2 * K + 2;
    std::vector<Vector> matrix(size, Vector(size));
    Vector right(size);
    for (int p = 0; p < size; ++p) {
      right[p] = WindowLegendre(p, ends[0], ends[1] - ends[0])(x);
      for (int i = 0; i < size; ++i) {
        matrix[p][i] = WindowLegendre(p, ends[0], ends[1] - ends[0], i / 2)(ends[i % 2]);
      }
    }
    const Vector weights = Solve(matrix, right);
    Functional result;
    for (int i = 0; i < size; ++i) {
      Add(result, Jet(ends[i % 2], i / 2), weights[i]);
    }
    return result;
  }

  siac_plan_options Options;
  int K;
  int N;
  bool Periodic;
  int Count;
  int Order;
  Real Scale;
  Real Radius;
};

} // namespace

Real Legendre(int degree, Real xi, int derivative) {
  // Bonnet's recurrence, differentiated: current[d] holds P_n^(d).
  Real previous[64];
  Real current[64];
  for (int d = 0; d <= derivative; ++d) {
    previous[d] = 0;
    current[d] = d == 0;
  }
  for (int n = 0; n < degree; ++n) {
    for (int d = derivative; d >= 0; --d) {
      const Real next =
          ((2 * n + 1) * (xi * current[d] + (d ? d * current[d - 1] : 0)) - n * previous[d]) /
          (n + 1);
      previous[d] = current[d];
      current[d] = next;
    }
  }
  return current[derivative];
}

Functional Gauss(int count, Real from, Real to) {
  thread_local Functional unit_rules[64];
  if (unit_rules[count].empty()) {
    for (const Real xi : CachedRoots(count, 0)) {
      unit_rules[count].push_back(
          {(xi + 1) / 2, 1 / (1 - xi * xi) / Power(Legendre(count, xi, 1), 2)});
    }
  }
  Functional rule = unit_rules[count];
  for (Node& node : rule) {
    node = {from + (to - from) * node.x, (to - from) * node.weight};
  }
  return rule;
}

Functional Lobatto(int count) {
  Vector nodes = CachedRoots(count - 1, 1);
  nodes.insert(nodes.begin(), -1);
  nodes.push_back(1);
  Functional rule;
  for (const Real xi : nodes) {
    rule.push_back({(xi + 1) / 2, 1 / Power(Legendre(count - 1, xi), 2) / (count * (count - 1))});
  }
  return rule;
}

Real BasisFunction(siac_basis basis, int degree, int index, Real xi) {
  if (basis == SIAC_BASIS_MONOMIAL) {
    return Power(xi / 2, index);
  }
  if (basis <= SIAC_BASIS_UNIT_LEGENDRE) {
    const Real squared_norms[] = {1, index + 0.5L, 2.0L * index + 1};
    return std::sqrt(squared_norms[basis]) * Legendre(index, xi);
  }
  const auto node = [&](int i) -> Real {
    if (basis == SIAC_BASIS_GAUSS_NODES) {
      return CachedRoots(degree + 1, 0)[i];
    }
    const bool on_grid = basis == SIAC_BASIS_EQUISPACED_NODES || i == 0 || i == degree;
    return on_grid ? 2.0L * i / degree - 1 : CachedRoots(degree, 1)[i - 1];
  };
  Real value = 1;
  for (int other = 0; other <= degree; ++other) {
    value *= other == index ? 1 : (xi - node(other)) / (node(index) - node(other));
  }
  return value;
}

Real BSpline(int order, Real x, int derivative) {
  // Truncated powers, summed from the nearer end, where they cancel least.
  const Real from_end = order / 2.0L - std::abs(x);
  const int power = order - 1 - derivative;
  Real sum = 0;
  Real binomial = 1;
  for (int i = 0; i < from_end; ++i) {
    sum += binomial * Power(from_end - i, power);
    binomial *= Real(i - order) / (i + 1);
  }
  return (x > 0 && derivative % 2 ? -sum : sum) / Factorial(power);
}

Functional Filter(const siac_plan_options& options, int degree, int elements, bool periodic,
                  Real x) {
  return Definition(options, degree, elements, periodic).Value(x);
}

} // namespace reference
