#include "python/core/conversions.hpp"

#include <cmath>
#include <filesystem>
#include <memory>

#include "base/flag.hpp"

namespace aoi::python {
namespace {

void raise_as(const char* name, std::string_view message) {
  const nb::object type = nb::module_::import_("twoway_aoi._errors").attr(name);
  PyErr_SetObject(type.ptr(), to_python(message).ptr());
}

}  // namespace

std::string text_of(nb::handle bytes) {
  const auto checked = nb::cast<nb::bytes>(bytes);
  return {checked.c_str(), checked.size()};
}

Settings settings_of(const nb::list& pairs) {
  Settings settings;
  for (const nb::handle pair : pairs) settings.add(nb::cast<std::string>(pair[0]), text_of(nb::object(pair[1])));
  return settings;
}

nb::str to_python(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (!decoded) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::list to_python(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_python(text));
  return list;
}

nb::object json_to_python(const Json& json) {
  if (json.is_object()) {
    nb::dict object;
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>())
      object[to_python(key)] = json_to_python(value);
    return object;
  }
  if (json.is_array()) {
    nb::list list;
    for (const Json& value : json) list.append(json_to_python(value));
    return list;
  }
  if (json.is_string()) return to_python(json.get_ref<const std::string&>());
  if (json.is_boolean()) return nb::bool_(json.get<bool>());
  if (json.is_number_unsigned()) return nb::int_(json.get<std::uint64_t>());
  if (json.is_number_integer()) return nb::int_(json.get<std::int64_t>());
  if (json.is_null() || std::isnan(json.get<double>())) return nb::none();
  return nb::float_(json.get<double>());
}

nb::object to_numpy(std::vector<double> numbers) {
  numbers.reserve(1);  // an empty array needs an address too
  auto kept = std::make_unique<std::vector<double>>(std::move(numbers));
  const nb::capsule owner(kept.get(), [](void* vector) noexcept { delete static_cast<std::vector<double>*>(vector); });
  std::vector<double>& owned = *kept.release();
  return nb::cast(nb::ndarray<nb::numpy, double, nb::ndim<1>>(owned.data(), {owned.size()}, owner));
}

void translate_exceptions() {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const SettingError& error) {
      raise_as("InputError", key_name(error.name) + ": " + error.reason);
    } catch (const LimitError& error) {
      raise_as("LimitError", error.what());
    } catch (const InputError& error) {
      raise_as("InputError", error.what());
    } catch (const std::filesystem::filesystem_error& error) {
      raise_as("InputError", "'" + error.path1().string() + "': " + error.code().message());
    }
  });
}

}  // namespace aoi::python
