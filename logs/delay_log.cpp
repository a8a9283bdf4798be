#include "logs/delay_log.hpp"

namespace aoi {

DelayLog read_delay_log(TextReader& text, const FitOptions& options, const ReplySink& sink) {
  if (!is_ping_output(text.head())) return read_delay_table(text, options, sink);
  const auto no_columns = [&](std::string_view setting) {
    return SettingError(setting, text.name() + " is ping output, which has no columns");
  };
  if (options.column) throw no_columns("column");
  if (options.reverse_column) throw no_columns("reverse-column");
  if (options.forward_column) throw no_columns("forward-column");
  if (options.unit && options.unit != TimeUnit::ms) {
    throw SettingError("unit", text.name() + " is ping output, which gives its own unit");
  }
  return read_ping(text, sink);
}

}  // namespace aoi
