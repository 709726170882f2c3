find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(yaml-cpp REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(TIFF REQUIRED)
find_package(JPEG REQUIRED)
find_package(ZLIB REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/host/(cli|python)/")
add_library(germgrain_host STATIC ${sources})
target_include_directories(germgrain_host PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(germgrain_host PRIVATE BOOST_DLL_USE_STD_FS
                           PUBLIC GERMGRAIN_VERSION="${PROJECT_VERSION}" GERMGRAIN_PLUGIN_DIR="${GERMGRAIN_PLUGIN_DIR}")
target_link_libraries(germgrain_host
  PUBLIC germgrain::toolkit
  PRIVATE Boost::headers yaml-cpp TBB::tbb fmt::fmt nlohmann_json::nlohmann_json PNG::PNG TIFF::TIFF JPEG::JPEG
          ZLIB::ZLIB ${DEFLATE_LIBRARY} ${CMAKE_DL_LIBS})

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
if(sources)
add_executable(germgrain ${sources})
target_link_libraries(germgrain PRIVATE germgrain_host Boost::program_options)
endif()
