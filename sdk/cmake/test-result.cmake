# The test that germgrain_test_result adds.
execute_process(COMMAND ${program} run ${scene} --plugin-path ${plugin} --count ${count} --out ${out} --quiet --set
                        "outputs={results: results.json}" COMMAND_ERROR_IS_FATAL ANY)
file(READ ${out}/results.json results)
string(REPLACE "." ";" path ${result})
string(JSON value GET "${results}" pooled ${path})
if(NOT (value GREATER_EQUAL low AND value LESS_EQUAL high))
  message(FATAL_ERROR "${result} is ${value}, which is not between ${low} and ${high}")
endif()
message(STATUS "${result} is ${value}")
