#include "fem/filtering.h"
#include "fem/formula.h"

#include <complex>

namespace fem {
namespace {

siac_relaxation_problem Problem(siac_relaxation_form form, double chi, double step) {
  siac_relaxation_problem problem = siac_relaxation_problem_defaults();
  problem.form = form;
  problem.chi = chi;
  problem.order = 1;
  problem.time_step = step;
  return problem;
}

class Solution {
public:
  Solution(const BoxMesh& mesh, const siac_relaxation_problem& problem) : Nodes(mesh.NodeCount()) {
    const siac_fe_mesh view = mesh.View();
    Must(siac_relaxation_create, &view, &problem, nullptr, &Handle);
  }
  Solution(const Solution&) = delete;
  ~Solution() { siac_relaxation_destroy(Handle); }

  Values Advance(int steps) const {
    Must(siac_relaxation_advance, Handle, steps, nullptr);
    Values values(Nodes);
    Must(siac_relaxation_values, Handle, values.data());
    return values;
  }

  double Distance(siac_relaxation_function function = {}) const {
    double distance = NAN;
    Must(siac_relaxation_distance, Handle, function, &distance);
    return distance;
  }

  siac_relaxation* Handle = nullptr;
  int64_t Nodes;
};

// What one step multiplies exp(i k x) by, with linear elements of length h.
std::complex<double> Amplification(const siac_relaxation_problem& problem, double k, double h) {
  const double mass = (2.0 + std::cos(k * h)) / 3.0;
  const double smoothing =
      std::pow(problem.filter->radius / h, 2) * 2.0 * (1.0 - std::cos(k * h)) / mass;
  const double lost = std::pow(smoothing / (1.0 + smoothing), problem.order + 1);
  const double damping[] = {problem.chi * lost * lost, problem.chi * lost, 0.0, 0.0};
  const std::complex<double> rate(damping[problem.form], std::sin(k * h) / (h * mass));
  const double kept =
      problem.form == SIAC_RELAXATION_FILTER_EACH_STEP ? 1.0 - problem.chi * lost : 1.0;
  return kept * (2.0 - problem.time_step * rate) / (2.0 + problem.time_step * rate);
}

TEST(Relaxation, EveryFormMovesAndDampsAFourierModeAsItsSymbolSays) {
  BoxMesh mesh(SIAC_FE_INTERVAL, {EvenEdges(16)});
  mesh.Periodic[0] = 1;
  const double k = 6.0 * M_PI;
  Formula wave = [=](const double* at, double) { return std::cos(k * at[0]); };
  const siac_differential_options filter = Options(0.05);
  for (auto form : {SIAC_RELAXATION_SYMMETRIC, SIAC_RELAXATION_SIMPLE,
                    SIAC_RELAXATION_FILTER_EACH_STEP, SIAC_RELAXATION_NONE}) {
    siac_relaxation_problem problem =
        Problem(form, form == SIAC_RELAXATION_FILTER_EACH_STEP ? 0.2 : 20.0, 0.01);
    problem.initial = AsFunction(wave);
    problem.filter = &filter;
    const std::complex<double> factor = std::pow(Amplification(problem, k, 1.0 / 16), 25);
    const Values exact = mesh.Sample(
        [&](double x, double, double) { return std::real(factor * std::polar(1.0, k * x)); });
    EXPECT_LT(Gap(Solution(mesh, problem).Advance(25), exact), 1e-11) << form;
  }
}

// The elements hold it and the filter keeps it. The inflow is wrong on the other faces.
TEST(Relaxation, CarriesALinearSolutionExactlyOnEveryElement) {
  Formula exact = [](const double* at, double t) { return (1 + t) * (at[0] + 2 * at[1] - at[2]); };
  for (const CellKind& kind : CellKinds) {
    const double drift[] = {1.0, 0.0, 0.0};
    Formula source = [&](const double* at, double t) {
      return exact(at, 0.0) + (1 + t) * drift[kind.Dimension - 1];
    };
    Formula inflow = [&](const double* at, double t) {
      return at[0] == 0.0 || at[1] == 1.0 ? exact(at, t) : 99.0;
    };
    siac_relaxation_problem problem = Problem(SIAC_RELAXATION_SYMMETRIC, 5.0, 0.1);
    problem.velocity[1] = -0.5;
    problem.initial = AsFunction(exact);
    problem.inflow = AsFunction(inflow);
    problem.source = AsFunction(source);
    const Solution solution(kind.UnitBox(3), problem);
    solution.Advance(5);
    EXPECT_DOUBLE_EQ(siac_relaxation_time(solution.Handle), 0.5);
    EXPECT_LT(solution.Distance(AsFunction(exact)), 1e-11) << kind.Type;
  }
}

// Without flow, a step takes 2 dt chi |m*|^2 from |u|^2, where m is the mean of its two ends. That
// holds only if the test function's fluctuation is the true adjoint. The relaxation is stiff.
TEST(Relaxation, TheSymmetricFormDissipatesExactlyItsFluctuation) {
  const BoxMesh mesh(SIAC_FE_INTERVAL, {EvenEdges(200)});
  const auto squaredNorm = [](const Values& u) {
    double sum = 0.0;
    for (size_t i = 1; i < u.size(); ++i) {
      sum += (u[i] * u[i] + u[i] * u[i - 1] + u[i - 1] * u[i - 1]) / 600.0;
    }
    return sum;
  };
  Formula rough = [](const double* at, double) { return std::cos(200.0 * at[0] * at[0]); };
  for (siac_differential_boundary boundary : Boundaries) {
    const siac_differential_options filter = Options(0.01, boundary);
    siac_relaxation_problem problem = Problem(SIAC_RELAXATION_SYMMETRIC, 3000.0, 0.1);
    problem.velocity[0] = 0.0;
    problem.initial = AsFunction(rough);
    problem.filter = &filter;
    const Solution solution(mesh, problem);
    const Values before = solution.Advance(0);
    const Values after = solution.Advance(1);
    Values mean(before.size());
    std::transform(before.begin(), before.end(), after.begin(), mean.begin(),
                   [](double a, double b) { return 0.5 * (a + b); });
    const double lost = 600.0 * squaredNorm(Apply(OnMesh(mesh, filter), mean, 1).Fluctuation);
    EXPECT_NEAR(squaredNorm(before) - std::pow(solution.Distance(), 2), lost, 1e-10);
  }
}

TEST(Relaxation, RefusesBadProblems) {
  const BoxMesh mesh = CellKinds[0].UnitBox(4);
  const auto refuses = [&](const siac_relaxation_problem& problem, siac_status status,
                           const char* text) {
    const siac_fe_mesh view = mesh.View();
    siac_relaxation* solution = nullptr;
    EXPECT_TRUE(Fails(status, text, siac_relaxation_create, &view, &problem, nullptr, &solution));
    EXPECT_EQ(solution, nullptr);
  };
  refuses(Problem(SIAC_RELAXATION_SIMPLE, 1.0, 0.0), SIAC_ERROR_ARGUMENT, "`time_step`");
  refuses(Problem(SIAC_RELAXATION_SIMPLE, -1.0, 0.1), SIAC_ERROR_ARGUMENT, "rate");
  refuses(Problem(SIAC_RELAXATION_FILTER_EACH_STEP, 2.0, 0.1), SIAC_ERROR_ARGUMENT, "fraction");
  siac_relaxation_problem problem = Problem(SIAC_RELAXATION_SIMPLE, 1.0, 0.1);
  Formula pole = [](const double* at, double) { return 1.0 / at[0]; };
  problem.initial = AsFunction(pole);
  refuses(problem, SIAC_ERROR_DATA, "`initial` is inf at (0, 0, 0)");
  problem.velocity[2] = NAN;
  refuses(problem, SIAC_ERROR_ARGUMENT, "velocity");
}

TEST(Relaxation, AFailedStepLeavesTheLastSolution) {
  Formula inflow = [](const double*, double t) { return t < 0.25 ? t : 1e300; };
  siac_relaxation_problem problem = Problem(SIAC_RELAXATION_SYMMETRIC, 1.0, 0.1);
  problem.inflow = AsFunction(inflow);
  const BoxMesh mesh = CellKinds[1].UnitBox(4);
  const Solution solution(mesh, problem);
  EXPECT_TRUE(Fails(SIAC_ERROR_NUMERICAL, "overflowed at time 0.3", siac_relaxation_advance,
                    solution.Handle, 5, nullptr));
  siac_execution execution = siac_execution_defaults();
  execution.progress = [](double, void*) { return 1; };
  EXPECT_TRUE(Fails(SIAC_ERROR_ABORTED, "aborted", siac_relaxation_advance, solution.Handle, 1,
                    &execution));
  EXPECT_EQ(solution.Advance(0), Solution(mesh, problem).Advance(2));
}

} // namespace
} // namespace fem
