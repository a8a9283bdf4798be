#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

#include "io/text/text_reader.hpp"

namespace aoi {

// A text as the JSON parser takes it, a character at a time. It counts lines, bounds what one token can take of memory,
// and passes on the NaN and Infinity that Python writes as null.
class JsonInput {
 public:
  class Iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    explicit Iterator(JsonInput* input = nullptr) : input_(input) {}
    char operator*() const { return input_->peek(); }
    Iterator& operator++() {
      input_->advance();
      return *this;
    }
    bool operator==(const Iterator& /*end*/) const { return input_->stops(); }

   private:
    JsonInput* input_;
  };

  explicit JsonInput(TextReader& text) : text_(text) {}

  Iterator begin() { return Iterator(this); }
  static Iterator end() { return Iterator(); }

  std::int64_t line() const { return line_; }
  bool is_over() { return piece_.empty() && (piece_ = text_.next_piece()).empty(); }
  char peek() { return stand_in_.empty() ? piece_.front() : stand_in_.front(); }  // unless it stops
  void advance();
  void end_token() { token_bytes_ = 0; }

  void stop_at_line_ends() { stops_at_line_ends_ = true; }
  bool stops();
  void skip_line();

 private:
  void replace_non_number();

  TextReader& text_;
  std::string_view piece_;
  std::string_view stand_in_;  // what is left of a null
  std::int64_t line_ = 1;
  std::size_t token_bytes_ = 0;
  bool in_string_ = false;
  bool is_escaped_ = false;
  bool stops_at_line_ends_ = false;
};

}  // namespace aoi
