# Builds plain.c as each plugin that the tests need.
set(frozen ${PROJECT_SOURCE_DIR}/tests/release/0.1.0/include)

# A later release's header: every struct that may grow has grown.
file(READ ${frozen}/germgrain/abi.h header)
string(REGEX REPLACE "({\n  uint32_t size;[^}]*)}" "\\1  uint64_t later[3];\n}" header "${header}")
file(CONFIGURE OUTPUT grown/germgrain/abi.h CONTENT "${header}" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${frozen}/germgrain/abi.h)

function(add_plain_plugin name headers)
  add_library(${name} MODULE EXCLUDE_FROM_ALL abi/plain.c)
  set_target_properties(${name} PROPERTIES PREFIX "" C_STANDARD 11 UNITY_BUILD OFF)
  target_include_directories(${name} PRIVATE ${headers})
  target_compile_definitions(${name} PRIVATE PLUGIN_NAME="${name}" ${ARGN})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE m)
  add_dependencies(test_plugins ${name})
endfunction()

add_plain_plugin(plain ${frozen})
add_plain_plugin(shorter ${frozen} SHORTER)
add_plain_plugin(longer ${CMAKE_CURRENT_BINARY_DIR}/grown LONGER)
add_plain_plugin(newer ${frozen} ABI_VERSION=99)
add_plain_plugin(entryless ${frozen} germgrain_plugin=another_name)
add_plain_plugin(unresolved ${frozen} UNRESOLVED)
add_plain_plugin(leaky ${frozen} SECOND_EXPORT)
add_plain_plugin(sizeless ${frozen} PLUGIN_SIZE=8)
add_plain_plugin(crashing ${frozen} CRASHING)
add_plain_plugin(careless ${frozen} CARELESS)
