cmake_minimum_required(VERSION 3.22)
project(my_plugin VERSION 0.1.0 LANGUAGES CXX)

# The hint is the germgrain that made this project. CMAKE_PREFIX_PATH overrides it.
find_package(germgrain 0.1 REQUIRED HINTS "@prefix@")

# Every .cpp file in and below this folder goes into build/my_plugin.so.
germgrain_add_plugin(my_plugin)

enable_testing()
germgrain_test_plugin(my_plugin)
include(test.cmake)
