# Stands in for the parts of ns-3's build system that the module uses, outside an ns-3 tree.

option(DISCOVERY_TESTS "Build the tests, which need GoogleTest" OFF)
option(DISCOVERY_FUZZERS "Link the fuzz targets with libFuzzer, which needs Clang" OFF)
option(DISCOVERY_DIAGNOSTICS "Compile NS_LOG and NS_ASSERT in, as a debug build of ns-3 does" OFF)
option(DISCOVERY_WARNINGS_AS_ERRORS "Stop at any compiler warning in the module's source" OFF)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(DISCOVERY_CCACHE ccache)
if(DISCOVERY_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${DISCOVERY_CCACHE})
endif()

find_package(ns3 REQUIRED CONFIG)
set(NS3_VER ${ns3_VERSION})

# ns-3's headers need the standard that it is built with, but its targets do not ask for that.
if(NOT NS3_VER MATCHES "^3\\.[0-9]" OR NS3_VER VERSION_GREATER_EQUAL 3.46) # or a development tree
  set(discovery_standard 23)
elseif(NS3_VER VERSION_GREATER_EQUAL 3.41)
  set(discovery_standard 20)
else()
  set(discovery_standard 17)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD ${discovery_standard})
endif()

foreach(module core network internet point-to-point nix-vector-routing topology-read applications
               config-store csma flow-monitor mobility netanim wifi aodv olsr propagation
)
  foreach(target ns3::lib${module} ns3::${module}) # the second in later releases
    if(TARGET ${target})
      set(lib${module} ${target})
    endif()
  endforeach()
endforeach()
set(libresource-discovery resource-discovery)

function(discovery_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wpedantic)
  if(DISCOVERY_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Leaves an unchanged file alone, so that nothing is rebuilt for it.
function(discovery_write_header name content)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/${name} CONTENT "${content}")
endfunction()

function(build_lib)
  cmake_parse_arguments(
    ARG "" LIBNAME "SOURCE_FILES;HEADER_FILES;LIBRARIES_TO_LINK;TEST_SOURCES" ${ARGN}
  )
  # As in an ns-3 tree, all headers appear in one flat ns3/ folder.
  set(all_headers "")
  foreach(header ${ARG_HEADER_FILES})
    get_filename_component(name ${header} NAME)
    discovery_write_header(${name} "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n")
    string(APPEND all_headers "#include \"ns3/${name}\"\n")
  endforeach()
  discovery_write_header(${ARG_LIBNAME}-module.h "${all_headers}")

  # Shared, because a static library would lose the types that are only named by TypeId.
  add_library(${ARG_LIBNAME} SHARED ${ARG_SOURCE_FILES})
  add_library(${ARG_LIBNAME}::${ARG_LIBNAME} ALIAS ${ARG_LIBNAME})
  target_compile_features(${ARG_LIBNAME} PUBLIC cxx_std_${discovery_standard})
  target_include_directories(${ARG_LIBNAME} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  target_link_libraries(${ARG_LIBNAME} PUBLIC ${ARG_LIBRARIES_TO_LINK})
  if(DISCOVERY_DIAGNOSTICS)
    target_compile_definitions(${ARG_LIBNAME} PUBLIC NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
  endif()
  # Direct calls, in place of those through the procedure linkage table, which only ELF has.
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    target_compile_options(${ARG_LIBNAME} PRIVATE -fno-semantic-interposition PUBLIC -fno-plt)
    target_link_options(${ARG_LIBNAME} PRIVATE -Wl,-Bsymbolic-functions)
  endif()
  discovery_enable_warnings(${ARG_LIBNAME})
endfunction()

function(build_lib_example)
  cmake_parse_arguments(ARG "" NAME "SOURCE_FILES;LIBRARIES_TO_LINK" ${ARGN})
  add_executable(${ARG_NAME} ${ARG_SOURCE_FILES})
  target_link_libraries(${ARG_NAME} PRIVATE ${ARG_LIBRARIES_TO_LINK})
  set_target_properties(${ARG_NAME} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  discovery_enable_warnings(${ARG_NAME})
endfunction()
