# germgrain_add_plugin(NAME [VERSION v] SOURCES file...)
#
# Makes the target NAME: a shared library NAME.so that holds every GERMGRAIN_TYPE in the sources and exports one symbol.
# The version defaults to the project's. Link germgrain::toolkit for scan conversion, Poisson germs and the like.
function(germgrain_add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 plugin "" VERSION SOURCES)
  if(NOT plugin_VERSION)
    set(plugin_VERSION "${PROJECT_VERSION}")
  endif()
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  configure_file(${here}/entry.cpp.in ${name}_entry.cpp @ONLY)
  add_library(${name} MODULE ${plugin_SOURCES} ${CMAKE_CURRENT_BINARY_DIR}/${name}_entry.cpp)
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(${name} PRIVATE germgrain::sdk)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${name} PRIVATE -O2)
  endif()
  # Hidden visibility alone still exports std:: symbols, and a missing symbol should fail here, not in a run.
  target_link_options(${name} PRIVATE "LINKER:--version-script=${here}/exports.map" LINKER:--as-needed)
  if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_link_options(${name} PRIVATE LINKER:-z,defs)
  endif()
endfunction()
