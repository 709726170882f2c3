// The unit of a parameter or result. Most are powers of the scene's unit of length.
#pragma once

#include <string_view>

namespace germgrain {

/// "length", "length^-2" and the like follow the scene's unit; any other text is shown as it is.
using Unit = std::string_view;

namespace units {
inline constexpr Unit length = "length", area = "length^2", per_length = "length^-1", per_area = "length^-2",
                      per_volume = "length^-3", degrees = "degrees", pixels = "pixels";
}

}  // namespace germgrain
