find_package(GTest QUIET)
if(NOT TARGET GTest::gmock)
  message(FATAL_ERROR "The tests need GoogleTest and GoogleMock (Debian: libgtest-dev libgmock-dev). "
                      "-DDISCOVERY_TESTS=OFF builds all else."
  )
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# The part of the support that needs no GoogleTest, and runs often enough to be worth optimising.
set(network_sources support/mock-network.cc support/live-network.cc support/index-oracle.cc
                    support/invariants.cc support/key-invariants.cc support/graph-model.cc
                    support/directory-invariants.cc
)
add_library(discovery-test-networks STATIC ${network_sources})
discovery_compile_by_folder(discovery-test-networks)
target_include_directories(discovery-test-networks PUBLIC support)
target_link_libraries(discovery-test-networks PUBLIC resource-discovery)

add_executable(discovery-faults faults/fault-schedules.cc)
target_link_libraries(discovery-faults PRIVATE discovery-test-networks)
foreach(protocol tree forest maan squid flood central adaptive random-walk bucketed pht)
  add_test(NAME Faults.${protocol} COMMAND discovery-faults --protocol=${protocol} --count=40)
  add_test(NAME Faults.${protocol}WithOptions COMMAND discovery-faults --protocol=${protocol} --options --count=40)
  add_test(NAME Faults.${protocol}WithJobs COMMAND discovery-faults --protocol=${protocol} --jobs --first=40 --count=15)
endforeach()

# Without libFuzzer the targets are still compiled, so that they cannot rot.
foreach(name datagram query file)
  if(DISCOVERY_FUZZERS)
    add_executable(discovery-${name}-fuzzer fuzz/${name}-fuzzer.cc)
    target_link_options(discovery-${name}-fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    add_library(discovery-${name}-fuzzer OBJECT fuzz/${name}-fuzzer.cc)
  endif()
  target_link_libraries(discovery-${name}-fuzzer PRIVATE discovery-test-networks)
endforeach()

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} support/*.cc
     *-test.cc
)
list(REMOVE_ITEM test_sources ${network_sources})
add_executable(discovery-tests ${test_sources})
target_link_libraries(discovery-tests PRIVATE discovery-test-networks ${libapplications} ${libcsma}
                                              ${libflow-monitor} GTest::gmock GTest::gtest_main
)
discovery_compile_by_folder(discovery-tests)
# Test bodies run once, so optimising them costs more time than it saves.
target_compile_options(discovery-tests PRIVATE -O0)
gtest_discover_tests(discovery-tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

add_executable(discovery-test-runner resource-discovery-test-suite.cc test-runner.cc)
target_link_libraries(discovery-test-runner PRIVATE resource-discovery)
add_test(NAME TestSuite COMMAND discovery-test-runner --suite=resource-discovery --verbose)

add_subdirectory(release)

foreach(group Program Study)
  string(TOLOWER ${group} folder)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${group}.${name} COMMAND Python3::Interpreter -B ${script} --verbose)
    set_tests_properties(
      ${group}.${name} PROPERTIES ENVIRONMENT DISCOVERY_BUILD_DIR=${PROJECT_BINARY_DIR}
                                  SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=" TIMEOUT 900
    )
  endforeach()
endforeach()
