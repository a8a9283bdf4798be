#include "report/page/page.hpp"

#include <algorithm>
#include <cmath>

#include "report/page/text.hpp"
#include "tests/support/support.hpp"

namespace aoi::report {
namespace {

TEST_CASE("numbers keep their significant digits") {
  CHECK(digits(9.338487) == "9.338");
  CHECK(digits(1.5) == "1.500");
  CHECK(digits(123456.7) == "123457");
  CHECK(digits(0.00123456, 2) == "0.0012");
  CHECK(digits(1.5e-9, 2) == "1.5e-09");
  CHECK(digits(INFINITY) == "unbounded");
  CHECK(digits(NAN) == "–");
  CHECK(with_margin(12.01723, 0.00471) == "12.0172 ± 0.0047");
  CHECK(with_margin(1.5, 0) == "1.500 ± 0");
  CHECK(percent(0.0391) == "3.9%");
  CHECK(percent(0.0012) == "0.12%");
  CHECK(percent(-1e-12) == "0%");
}

TEST_CASE("text is made safe without breaking a character") {
  CHECK(printable("γ\n\xFF\xC3(μ") == "γ ?\?(μ");
  CHECK(shortened("αβγδεζη", 5) == "αβ…ζη");
  CHECK(shortened("αβγδε", 5) == "αβγδε");
  CHECK(file_name("../A b/μ = 0.1`x`") == "a-b-0.1-x");
}

TEST_CASE("a spread keeps both ends") {
  CHECK(spread(101, 3) == std::vector<std::size_t>{0, 50, 100});
  CHECK(spread(2, 5) == std::vector<std::size_t>{0, 1});
  CHECK(spread(0, 5).empty());
}

TEST_CASE("a policy has one style in any company, and no two policies share one") {
  const std::vector<Style> styles = policy_styles({"a.json", "periodic:3", "optimal", "periodic:5", "b.csv"});
  CHECK(styles[1] == policy_styles({"periodic"})[0]);
  CHECK(styles[2] == policy_styles({"optimal"})[0]);
  for (const Style& style : styles) CHECK(std::ranges::count(styles, style) == 1);
}

TEST_CASE("markup in any part of a page stays text") {
  const std::string text = R"("><script>&)";
  Page page(text, text);
  page.finding({text});
  page.heading(text);
  page.notice(text, Tone::bad);
  page.table({{{text, text}}, "l", {{{text, text}}}});
  page.figures({{text, {{.name = text, .title = text, .svg = "<svg/>"}}}});
  page.verdict({1, {text}});
  page.facts({{text, text}});
  page.listing(text);

  CHECK(page.html().find("<script") == std::string::npos);
  CHECK_CONTAINS(page.html(), "<h1>&quot;&gt;&lt;script&gt;&amp;</h1>");
  CHECK_CONTAINS(page.html(), "base64,PHN2Zy8+\"");
}

TEST_CASE("the verdict tells agreement, disagreement and no check apart") {
  const auto verdict = [](const Verdicts& verdicts) {
    Page page("", "");
    page.verdict(verdicts);
    return page.html();
  };
  CHECK_CONTAINS(verdict({3, {}}), "simulated agree in 3 of 3 comparisons");
  CHECK_CONTAINS(verdict({2, {"always"}}), "simulated disagree in 1 of 3 comparisons");
  CHECK_CONTAINS(verdict({2, {}, {"always"}}),
                 "muted\">Exact and simulated agree in 2 of 3 comparisons; 1 not judged.");
  CHECK_CONTAINS(verdict({0, {}, {"always"}}), "were not judged in 1 of 1 comparison.");
  CHECK_CONTAINS(verdict({}), "Nothing was simulated");
}

}  // namespace
}  // namespace aoi::report
