find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS support/*.cc *-test.cc)
add_executable(discovery-tests ${test_sources})
target_include_directories(discovery-tests PRIVATE support)
target_link_libraries(discovery-tests PRIVATE resource-discovery ${libcsma} ${libflow-monitor}
                                              GTest::gmock GTest::gtest_main
)
# Test bodies run once, so optimising them costs more time than it saves.
target_compile_options(discovery-tests PRIVATE -O0)
gtest_discover_tests(discovery-tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

add_executable(discovery-test-runner resource-discovery-test-suite.cc test-runner.cc)
target_link_libraries(discovery-test-runner PRIVATE resource-discovery)
add_test(NAME TestSuite COMMAND discovery-test-runner --suite=resource-discovery --verbose)

file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(script ${program_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME Program.${name} COMMAND Python3::Interpreter -B ${script} --verbose)
  set_tests_properties(
    Program.${name} PROPERTIES ENVIRONMENT DISCOVERY_BUILD_DIR=${PROJECT_BINARY_DIR}
                               SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=" TIMEOUT 900
  )
endforeach()
