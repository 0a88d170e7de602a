# Builds both as contrib/resource-discovery in an ns-3 tree, and alone against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(resource-discovery CXX)
  include(cmake/standalone.cmake)
  set(discovery_standalone ON)
endif()

set(discovery_version 0.1.0)

find_path(DISCOVERY_BOOST_INCLUDE boost/container/small_vector.hpp)
find_path(DISCOVERY_JSON_INCLUDE nlohmann/json.hpp)
if(NOT DISCOVERY_BOOST_INCLUDE OR NOT DISCOVERY_JSON_INCLUDE)
  set(missing "the headers of Boost and nlohmann JSON (Debian: libboost-dev nlohmann-json3-dev)")
  if(discovery_standalone)
    message(FATAL_ERROR "resource-discovery needs ${missing}")
  endif()
  message(WARNING "Skipping resource-discovery, which needs ${missing}")
  return()
endif()
include_directories(SYSTEM ${DISCOVERY_BOOST_INCLUDE} ${DISCOVERY_JSON_INCLUDE})

file(GLOB_RECURSE discovery_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     model/*.cc helper/*.cc
)
# These are the public headers. The others are included by their paths from this folder.
include_directories($<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
file(GLOB_RECURSE discovery_headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     model/peer-application.h model/discovery-*.h helper/discovery-*.h
)

set_source_files_properties(
  helper/scenario/program-options.cc
  PROPERTIES COMPILE_DEFINITIONS
             "DISCOVERY_VERSION=\"${discovery_version}\";DISCOVERY_NS3_VERSION=\"${NS3_VER}\""
)

if(ENABLE_MPI)
  set(discovery_mpi_libraries ${libmpi} ${MPI_CXX_LIBRARIES})
endif()

build_lib(
  LIBNAME resource-discovery
  SOURCE_FILES ${discovery_sources}
  HEADER_FILES ${discovery_headers}
  LIBRARIES_TO_LINK ${libcore} ${libnetwork} ${libinternet} ${libpoint-to-point}
                    ${libnix-vector-routing} ${discovery_mpi_libraries}
  TEST_SOURCES test/resource-discovery-test-suite.cc
)

if(discovery_standalone)
  add_executable(discovery-datagram-rate test/benchmarks/datagram-rate.cc)
  target_link_libraries(discovery-datagram-rate PRIVATE resource-discovery)
  discovery_enable_warnings(discovery-datagram-rate)
endif()

if(discovery_standalone AND DISCOVERY_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
