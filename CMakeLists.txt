# Builds both in the contrib folder of an ns-3 tree, and alone against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(resource-discovery CXX)
  set(discovery_standalone ON)
  set(discovery_name resource-discovery)
else()
  # ns-3 requires a module to have its folder's name, which in a download has a suffix.
  get_filename_component(discovery_name "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
  get_property(discovery_other_copy GLOBAL PROPERTY DISCOVERY_FOLDER)
  if(discovery_other_copy)
    message(WARNING "Skipping '${discovery_name}': '${discovery_other_copy}' is the same module.")
    return()
  elseif(NOT discovery_name MATCHES "^[A-Za-z0-9_.+-]+$")
    message(WARNING "Skipping '${discovery_name}': no module can have that name. "
                    "Rename the folder to resource-discovery."
    )
    return()
  endif()
  set_property(GLOBAL PROPERTY DISCOVERY_FOLDER ${discovery_name})
endif()

# The wscript reads these lists too. The patterns match at any depth below their folder.
set(discovery_version 0.1.0)
set(discovery_source_patterns model/*.cc helper/*.cc)
set(discovery_header_patterns model/peer-application.h model/discovery-*.h helper/discovery-*.h)
set(discovery_suite test/resource-discovery-test-suite.cc)
set(discovery_third_party_headers boost/container/small_vector.hpp nlohmann/json.hpp)

set(discovery_third_party_folders "")
foreach(header ${discovery_third_party_headers})
  string(REGEX MATCH "^[a-z]+" maker ${header})
  string(TOUPPER DISCOVERY_${maker}_INCLUDE folder)
  find_path(${folder} ${header})
  if(NOT ${folder})
    set(missing "the headers of Boost and nlohmann JSON (Debian: libboost-dev nlohmann-json3-dev)")
    set(advice "${header} was not found. -D${folder}=FOLDER says where it is")
    if(discovery_standalone)
      message(FATAL_ERROR "resource-discovery needs ${missing}. ${advice}.")
    endif()
    message(WARNING "Skipping resource-discovery, which needs ${missing}. ${advice}.")
    return()
  endif()
  list(APPEND discovery_third_party_folders ${${folder}})
endforeach()
include_directories(SYSTEM ${discovery_third_party_folders})

if(discovery_standalone)
  include(cmake/standalone.cmake)
endif()

# Libraries that only the module's sources use.
set(discovery_private_libraries "")
find_package(ZLIB QUIET)
if(ZLIB_FOUND)
  add_compile_definitions(DISCOVERY_HAVE_ZLIB)
  include_directories(SYSTEM ${ZLIB_INCLUDE_DIRS})
  list(APPEND discovery_private_libraries ${ZLIB_LIBRARIES})
else()
  message(STATUS "resource-discovery will not read .gz files: no zlib (Debian: zlib1g-dev)")
endif()

# glibc has iconv() in it, but the header of macOS or conda needs a library.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES ${discovery_third_party_folders} ${ZLIB_INCLUDE_DIRS})
check_cxx_source_compiles(
  "#include <iconv.h>\nint main() { return iconv_close(iconv_open(\"\", \"\")); }"
  DISCOVERY_ICONV_NEEDS_NO_LIBRARY
)
if(NOT DISCOVERY_ICONV_NEEDS_NO_LIBRARY)
  find_library(DISCOVERY_ICONV_LIBRARY iconv)
  if(DISCOVERY_ICONV_LIBRARY)
    list(APPEND discovery_private_libraries ${DISCOVERY_ICONV_LIBRARY})
  else()
    list(APPEND discovery_private_libraries -liconv) # the linker may know better
  endif()
endif()

# ns-3 finds what the module depends on by these words in this file, and so does the wscript.
set(discovery_modules ${libcore} ${libnetwork} ${libinternet} ${libpoint-to-point}
                      ${libnix-vector-routing} ${libtopology-read}
)
if(ENABLE_MPI)
  list(APPEND discovery_modules ${libmpi} ${MPI_CXX_LIBRARIES})
endif()

file(GLOB_RECURSE discovery_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     ${discovery_source_patterns}
)
file(GLOB_RECURSE discovery_headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     ${discovery_header_patterns}
)
# The headers that are not public are included by their paths from this folder.
include_directories($<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)

set_source_files_properties(
  helper/program/program-options.cc
  PROPERTIES COMPILE_DEFINITIONS
             "DISCOVERY_VERSION=\"${discovery_version}\";DISCOVERY_NS3_VERSION=\"${NS3_VER}\""
)

# Scripts and other modules use the usual names, whatever the folder's is.
if(NOT discovery_name STREQUAL "resource-discovery")
  library_target_name(${discovery_name} target)
  set(libresource-discovery ${target} CACHE INTERNAL "")
  write_module_header(resource-discovery "${discovery_headers}")
  install(FILES ${CMAKE_HEADER_OUTPUT_DIRECTORY}/resource-discovery-module.h
          DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
  )
endif()

# ns-3 writes a stub for each public header only once. After an upgrade or a renaming of this
# folder, a stub may include a file that is no longer there.
if(NOT discovery_standalone)
  foreach(header ${discovery_headers})
    get_filename_component(name ${header} NAME)
    set(stub ${CMAKE_HEADER_OUTPUT_DIRECTORY}/${name})
    if(EXISTS ${stub})
      file(STRINGS ${stub} first_line LIMIT_COUNT 1)
      if(first_line MATCHES "^#include \"(.+)\"$")
        if(NOT EXISTS "${CMAKE_MATCH_1}")
          file(REMOVE ${stub})
        endif()
      endif()
    endif()
  endforeach()
endif()

build_lib(
  LIBNAME ${discovery_name}
  SOURCE_FILES ${discovery_sources}
  HEADER_FILES ${discovery_headers}
  LIBRARIES_TO_LINK ${discovery_modules}
  TEST_SOURCES ${discovery_suite}
)

# The targets' names differ between releases, and some compile the sources in one of their own.
include(cmake/by-folder.cmake)
foreach(target ${discovery_name} lib${discovery_name} ${discovery_name}-obj lib${discovery_name}-obj)
  if(TARGET ${target})
    discovery_compile_by_folder(${target})
    # Before 1.81, Boost derives from std::unary_function, which libc++ has removed.
    target_compile_definitions(
      ${target} PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:BOOST_NO_CXX98_FUNCTION_BASE=>
    )
    target_link_libraries(${target} PRIVATE ${discovery_private_libraries})
    target_include_directories(
      ${target} SYSTEM INTERFACE "$<BUILD_INTERFACE:${discovery_third_party_folders}>"
    )
  endif()
endforeach()
if(NS3_STATIC OR NS3_MONOLIB) # these link all modules into one library, with this list
  set(ns3-external-libs ${ns3-external-libs} ${discovery_private_libraries} CACHE INTERNAL "")
endif()

if(discovery_standalone AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  add_subdirectory(examples)
  add_executable(discovery-datagram-rate test/benchmarks/datagram-rate.cc)
  target_link_libraries(discovery-datagram-rate PRIVATE resource-discovery)
  discovery_enable_warnings(discovery-datagram-rate)
  include(cmake/install.cmake)
  if(DISCOVERY_TESTS)
    enable_testing()
    add_subdirectory(test)
  endif()
endif()
