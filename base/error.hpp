#pragma once

#include <stdexcept>

namespace aoi {

// The caller's input cannot be used. The message is one line that names the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The input is well formed, but the job is larger than a stated limit.
class LimitError : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace aoi
