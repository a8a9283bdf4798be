#include "base/version.hpp"
#include "base/words.hpp"
#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;
namespace fs = std::filesystem;

namespace {

// The text between each `opening` and the next `closing`.
std::vector<std::string> passages(const std::string& text, std::string_view opening, std::string_view closing) {
  std::vector<std::string> found;
  for (auto start = text.find(opening); start != std::string::npos; start = text.find(opening, start)) {
    start += opening.size();
    found.push_back(text.substr(start, text.find(closing, start) - start));
  }
  return found;
}

std::vector<fs::path> pages() {
  std::vector<fs::path> all{source_path("README.md")};
  for (const auto& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") all.push_back(entry.path());
  }
  return all;
}

// Simulated digits may change with the processor or a release, so only the words around the figures are kept.
std::string wording_of(std::string_view text) {
  std::string words;
  for (const char c : text) {
    const char kept = is_digit(c) || c == '.' ? '#' : c == '\n' ? ' ' : c;
    if ((kept != '#' && kept != ' ') || !words.ends_with(kept)) words += kept;
  }
  return words;
}

// A command is shown with its output where `page` has a block of text right after it.
void check_runs(const std::vector<std::string>& commands, const std::string& page = "") {
  const Scratch folder;
  for (const char* name : {"docs", "experiments"})
    fs::copy(source_path(name), folder / name, fs::copy_options::recursive);
  for (const std::string& command : commands) {
    const Ran ran = shell("set -e\n" + command, folder.path());
    CHECK_MESSAGE(ran.status == 0, command, ran.err);
    for (const std::string& shown : passages(page, "```sh\n" + command + "```\n\n```text\n", "```")) {
      for (const std::string_view line : split(shown, '\n'))
        CHECK_MESSAGE(contains(wording_of(ran.out + ran.err), wording_of(line)), command, line);
    }
  }
}

}  // namespace

// Blocks marked `shell` are not run: they need a network or a cluster, or they build the project.
TEST_CASE("the commands in the manual run, and print what it shows" * doctest::test_suite("long")) {
  std::size_t blocks = 0;
  for (const fs::path& page : pages()) {
    const std::string text = read_bytes(page);
    const auto commands = passages(text, "```sh\n", "```");
    check_runs(commands, text);
    blocks += commands.size();
  }
  CHECK(blocks > 10);
}

TEST_CASE("the command reference is the help, and each example in it runs") {
  const std::string reference = read_bytes(source_path("docs/commands.md"));
  CHECK(shell("'" + source_path("scripts/command-reference").string() + "' aoi").out == reference);
  auto examples = passages(reference, "Example:\n", "\n\n");
  CHECK(examples.size() == passages(reference, "```text\n", "```").size());
  examples.front() = "cp docs/samples/* .";  // the first repeats that of compare
  check_runs(examples);
}

TEST_CASE("the manual's links lead somewhere") {
  for (const fs::path& page : pages()) {
    for (const std::string& link : passages(read_bytes(page), "](", ")")) {
      CHECK_MESSAGE(fs::exists(page.parent_path() / split(link, '#').front()), page.string(), ": ", link);
    }
  }
}

TEST_CASE("the version is the same everywhere") {
  CHECK(shell("aoi --version").out == "aoi " + std::string(version()) + "\n");
  CHECK_CONTAINS(read_bytes(source_path("CITATION.cff")), "\nversion: " + std::string(version()) + "\n");
}

TEST_CASE("the man page has every flag, and bash completes commands, flags and values") {
  const std::string build = "$(dirname \"$(command -v aoi)\")";
  CHECK(shell("for flag in $(grep -o -e '^  --[a-z-]*' '" + source_path("docs/commands.md").string() +
              "'); do grep -qF -e \"${flag//-/\\\\-}\\\\fR\" " + build + "/aoi.1 || echo $flag; done; echo checked")
            .out == "checked\n");
  const auto offered = [&](const std::string& words) {
    return shell("touch ping.txt; . " + build + "/aoi.bash; COMP_WORDS=(aoi " + words +
                 "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _aoi; echo \"${COMPREPLY[*]}\"")
        .out;
  };
  CHECK(offered("s") == "solve simulate\n");
  CHECK(offered("solve --forward-") == "--forward-queue --forward-loss --forward-column\n");
  CHECK(offered("compare --forward-queue p") == "preempt parallel pipe\n");
  CHECK(offered("compare --policy = zero") == "zero-wait-1 zero-wait-2\n");
  CHECK(offered("advise pi") == "ping.txt\n");
  CHECK(offered("run pap") == "paper\n");
}

TEST_CASE("a rule that tuning lands on is shown once, and the paper's caps bring no warning") {
  const Ran ran = shell("aoi compare --gamma 0.4 --mu 0.2 --slots 0");
  CHECK_CONTAINS(ran.out, "Tuning periodic, random or retry gives the same rule as always.");
  CHECK_FALSE(contains(ran.out, "periodic:1"));
  const Ran paper = shell("aoi run paper --out paper --shard 1/4");
  CHECK(paper.status == 0);
  CHECK(paper.err == "");
}
