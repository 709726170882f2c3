# find_package(germgrain) gives:
#   germgrain::sdk      the headers, and the flags that keep pixels the same on every machine
#   germgrain::toolkit  the static toolkit
#   germgrain::program  the program
# and the functions of germgrain-plugin.cmake.
include(${CMAKE_CURRENT_LIST_DIR}/germgrain-plugin.cmake)
if(TARGET germgrain::sdk)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/germgrain-targets.cmake)

# Only the toolkit's transforms and optimisers call these, so a plugin that uses neither links without them.
find_library(GERMGRAIN_HIGHWAY_LIBRARY NAMES hwy libhwy.so.1)
find_library(GERMGRAIN_NLOPT_LIBRARY NAMES nlopt libnlopt.so.0)
foreach(germgrain_library ${GERMGRAIN_HIGHWAY_LIBRARY} ${GERMGRAIN_NLOPT_LIBRARY})
  if(germgrain_library)
    set_property(TARGET germgrain::toolkit APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${germgrain_library})
  endif()
endforeach()
