#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "experiments/verdicts.hpp"
#include "report/figure/figure.hpp"

namespace aoi::report {

enum class Tone { plain, good, bad, muted };

struct Cell {
  std::string text{};
  std::string detail{};  // a second line, in small print
  Tone tone = Tone::plain;
  std::string_view swatch{};  // the colour of a policy
};

struct Grid {
  std::vector<Cell> heading{};
  std::string alignment{};  // 'l' or 'r' for each column
  std::vector<std::vector<Cell>> rows{};

  void add_column(Cell title, char side = 'r');
};

// One self-contained HTML file, built from top to bottom. Every argument is plain text, never markup.
class Page {
 public:
  Page(std::string_view title, std::string_view subtitle);

  void finding(const std::vector<std::string>& paragraphs);
  void heading(std::string_view text);
  void paragraph(std::string_view text, Tone tone = Tone::plain);
  void list(const std::vector<std::string>& items);  // a long one is cut, and says so
  void notice(std::string_view text, Tone tone);
  void table(const Grid& grid);
  void figures(const std::vector<FigureGroup>& groups);  // those that are drawn
  void verdict(const Verdicts& verdicts);
  void facts(const std::vector<std::pair<std::string, std::string>>& facts);
  void listing(std::string_view text);

  std::string html() const;

 private:
  std::string title_;
  std::string body_;
  int figures_ = 0;
};

}  // namespace aoi::report
