// Values to nine decimals from a program that shares no code with this one, and closed forms.
#include <cmath>

#include "policies/baselines.hpp"
#include "solver/evaluate.hpp"
#include "solver/make_policy.hpp"
#include "solver/solve.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

namespace {

double aoi_of(const System& system, std::string_view name) {
  return evaluate(system, make_policy(system, name).policy, {.distribution = false}).average_aoi;
}

System capped(double gamma, double mu, int cap) {
  System system = System::geometric(gamma, mu);
  system.cap = cap;
  return system;
}

}  // namespace

#define CHECK_DECIMALS(value, reference) CHECK(std::abs((value) - (reference)) < 1e-8)

TEST_CASE("Algorithm 1 takes the reference's states and sweeps to the reference's result") {
  struct Row {
    double gamma, mu;
    int cap, states, sweeps;
    double result, optimum;
  };
  for (const Row& row : std::vector<Row>{
           {0.4, 0.4, 25, 8605, 27, 4.777383501, 4.777547278},
           {0.4, 0.2, 55, 86575, 65, 9.338307622, 9.338487243},
           {0.1, 0.1, 55, 86575, 155, 22.261711347, 22.261829405},
           {0.7, 0.1, 55, 86575, 98, 18.231129034, 18.23140659},
           {1, 0.3, 30, 5022, 36, 5.528655493, 5.528422884},
           {0.3, 1, 30, 150, 26, 3.333154524, 3.333258202},
           {0.4, 0.2, 5, 125, 32, 4.548639651, 4.548830555},
       }) {
    const System system = capped(row.gamma, row.mu, row.cap);
    INFO(describe(system));
    const Solution rough = solve(system, {.method = Method::rvi});
    CHECK(rough.converged);
    CHECK(rough.states == row.states);
    CHECK(rough.iterations == row.sweeps);
    CHECK_DECIMALS(rough.average_aoi, row.result);
    CHECK(rough.lower_bound <= row.optimum + 1e-9);
    CHECK(rough.upper_bound >= row.optimum - 1e-9);
    CHECK_DECIMALS(solve(system, {.method = Method::rvi, .epsilon = 1e-10}).average_aoi, row.optimum);
    CHECK_DECIMALS(solve(system).average_aoi, row.optimum);
  }
}

TEST_CASE("uncapped values and thresholds match the reference") {
  const std::array names{"optimal", "two-packet", "one-packet", "zero-wait-1", "zero-wait-2", "always", "random:0.3"};
  struct Row {
    double gamma, mu;
    Thresholds thresholds;
    std::array<double, 7> by_name;
    double with_promote;
  };
  for (const Row& row : std::vector<Row>{
           {0.7,
            0.1,
            {7, 12, 0},
            {18.424486057, 18.691870619, 18.692030644, 19.178571429, 27.588104503, 19.31263068, 20.157572544},
            18.66141988},
           {0.7,
            0.2,
            {3, 4, 0},
            {8.883205671, 9.209999541, 9.217614765, 9.317460317, 12.634453782, 9.241101981, 9.984437798},
            9.161035798},
           {0.7,
            0.3,
            {1, 2, 0},
            {5.718163781, 6.046685883, 6.075482686, 6.095238095, 7.704433498, 5.872462125, 6.817266136},
            5.995430652},
           {0.7,
            0.4,
            {1, 1, 0},
            {4.13357903, 4.459265687, 4.519480519, 4.519480519, 5.29191548, 4.198816134, 5.393276686},
            4.414855499},
           {0.7,
            0.5,
            {1, 0, 0},
            {3.213057304, 3.49645256, 3.595238095, 3.595238095, 3.891257996, 3.213057304, 4.627213477},
            3.464482558},
           {0.7,
            0.6,
            {1, 0, 0},
            {2.575800246, 2.843374155, 2.992673993, 2.992673993, 2.997632202, 2.575800246, 4.163613669},
            2.826487564},
           {0.7,
            0.7,
            {1, 0, 0},
            {2.139264582, 2.392857143, 2.571428571, 2.571428571, 2.392857143, 2.139264582, 3.85795211},
            2.378880197},
           {0.7,
            0.8,
            {1, 0, 0},
            {1.82816933, 1.966806723, 2.261904762, 2.261904762, 1.966806723, 1.82816933, 3.642887946},
            1.964729744},
           {0.7,
            0.9,
            {1, 0, 0},
            {1.599919067, 1.657783287, 2.025793651, 2.025793651, 1.657783287, 1.599919067, 3.483760112},
            1.657620349},
           {0.4,
            0.2,
            {2, 4, 0},
            {9.338755245, 9.729947269, 9.785359801, 9.833333333, 12.017241379, 9.650377474, 10.117303704},
            9.599443563},
           {0.4,
            0.4,
            {1, 0, 0},
            {4.777698864, 5.067137809, 5.25, 5.25, 5.363636364, 4.777698864, 5.644457939},
            4.979828592},
           {0.1,
            0.1,
            {3, 6, 0},
            {22.627598591, 23.468288199, 23.953747386, 24, 25.428571429, 22.935496636, 22.995957278},
            22.799316063},
           {0.4,
            0.1,
            {7, 15, 0},
            {18.847614038, 19.147258274, 19.153203826, 19.5, 26.657894737, 19.852601731, 20.275726268},
            19.045022811},
           {0.1,
            0.5,
            {1, 0, 0},
            {11.03837072, 11.071428571, 11.333333333, 11.333333333, 11.071428571, 11.03837072, 11.185808877},
            11.04254971},
           {0.02,
            0.02,
            {18, 35, 4},
            {117.654358003, 121.409900428, 123.605510417, 124, 132.108108108, 119.609383488, 119.611766942},
            117.813917136},
           {0.05,
            0.01,
            {76, 239, 17},
            {195.968888052, 197.009187503, 197.021561022, 202.333333333, 280.237785016, 210.327467948, 210.350429191},
            196.100581189},
       }) {
    System system = System::geometric(row.gamma, row.mu);
    INFO(describe(system));
    CHECK(solve(system).policy.thresholds() == row.thresholds);
    for (std::size_t i = 0; i < names.size(); ++i) CHECK_DECIMALS(aoi_of(system, names[i]), row.by_name[i]);
    system.same_slot = SameSlot::promote;
    CHECK_DECIMALS(solve(system).average_aoi, row.with_promote);
  }
}

TEST_CASE("other delay distributions match the reference") {
  const std::array names{"optimal", "two-packet", "one-packet"};
  struct Row {
    const char* reverse;
    const char* forward;
    std::array<double, 3> by_name;
  };
  for (const Row& row : std::vector<Row>{
           {"fixed:3", "fixed:5", {7, 7, 8.5}},
           {"fixed:5", "fixed:3", {5, 5, 6.5}},
           {"uniform:1:3", "uniform:1:3", {3.042524005, 3.233918129, 3.666666667}},
           {"uniform:1:5", "uniform:2:8", {8.239104444, 8.38342221, 8.875}},
           {"fixed:2", "pmf:0.9,0,0,0,0,0,0,0,0,0,0,0.1", {4.484615385, 4.484615385, 4.97804878}},
           {"pmf:0.9,0,0,0,0,0,0,0,0,0,0,0.1", "uniform:2:8", {8.890445497, 8.995893224, 9.098591549}},
       }) {
    const System system{Link::parse(row.reverse), Link::parse(row.forward)};
    INFO(describe(system));
    for (std::size_t i = 0; i < names.size(); ++i) CHECK_DECIMALS(aoi_of(system, names[i]), row.by_name[i]);
  }
}

TEST_CASE("costs, budgets and penalties match the reference") {
  struct Row {
    double gamma, mu;
    Objective objective;
    double optimum;
  };
  for (const Row& row : std::vector<Row>{
           {0.7, 0.2, {.request_cost = 5}, 9.846784633},
           {0.7, 0.2, {.max_rate = 0.08}, 10.943064468},
           {0.7, 0.2, {Penalty::parse("power:2")}, 114.958474039},
           {0.7, 0.2, {Penalty::parse("deadline:12")}, 0.215909779},
           {0.4, 0.4, {.request_cost = 5}, 6.103899413},
           {0.4, 0.4, {.max_rate = 0.08}, 8.402906228},
           {0.4, 0.4, {Penalty::parse("power:2")}, 31.560695556},
           {0.4, 0.4, {Penalty::parse("deadline:12")}, 0.020782009},
       }) {
    System system = System::geometric(row.gamma, row.mu);
    system.objective = row.objective;
    INFO(describe(system));
    const Solution best = solve(system);
    CHECK(best.converged);
    CHECK(std::abs(best.objective - row.optimum) <
          (row.objective.max_rate ? 1e-6 : 1e-8));  // the reference's precision
  }
}

TEST_CASE("the baselines match their closed forms, down to the slowest links") {
  for (const double g : {1e-5, 0.003, 0.25, 0.9, 1.0}) {
    for (const double u : {1e-5, 0.02, 0.5, 1.0}) {
      const System system = System::geometric(g, u);
      INFO(describe(system));
      const double m = 1 - u;
      CHECK(aoi_of(system, "zero-wait-1") == near(2 / u + u / (g * (u + g)) - 1));
      CHECK(aoi_of(system, "zero-wait-2") == near(1 / g + 1 / u - 1 + 2 * g * g * m / (u * (g * m * (g + u) + u * u))));
      for (const int b : {1, 4, 37}) {
        const double wait = (b * u * (g - b * g - 2) - 2 * (b * g + 1)) / (2 * (g * (std::pow(m, b) + b * u) + u)) + b +
                            1 / g + 2 / u - 1;
        CHECK(aoi_of(system, wait_policy(b).name()) == near(wait));
      }
    }
  }
}

TEST_CASE("random requests over an instant link under promote are the Ber/Geo/1/2* queue") {
  for (const double u : {0.05, 0.4, 0.9}) {
    for (const double p : {0.01, 0.3, 1.0}) {
      System system = System::geometric(1, u);
      system.same_slot = SameSlot::promote;
      const double m = 1 - u;
      const double r = p / u;
      const double queueing = r * r * m * (1 + 3 * r * m + r * r * m * (1 - 2 * u)) /
                              ((1 + r * (1 - 2 * u) + r * r * m * m) * std::pow(1 + r * m, 2));
      CHECK(evaluate(system, random_policy(p)).average_aoi == near((m + 1 / r + queueing) / u));
    }
  }
}

TEST_CASE("the paper's threshold at mu = 0.1 rises and then falls with gamma") {
  const std::array expected{6, 11, 13, 14, 14, 13, 12, 10, 9, 8};
  for (int tenths = 1; tenths <= 10; ++tenths) {
    for (const Method method : {Method::fast, Method::rvi}) {
      CHECK(solve(capped(tenths / 10.0, 0.1, 55), {.method = method}).policy.thresholds().value()[1] ==
            expected[tenths - 1]);
    }
  }
}
