# cmake -DROOT=... -DHEADER=... -DOUTPUT=... -P FlattenHeader.cmake
# Writes HEADER with each of the project's headers that it includes put in place, once.

function(flatten header result)
  get_property(seen GLOBAL PROPERTY "seen ${header}")
  set(${result} "" PARENT_SCOPE)
  if(seen)
    return()
  endif()
  set_property(GLOBAL PROPERTY "seen ${header}" ON)
  file(READ ${ROOT}/${header} text)
  string(REPLACE "#pragma once\n" "" text "${text}")
  string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE ".*\"(.+)\"" "\\1" included "${line}")
    flatten(${included} inner)
    string(REPLACE "${line}\n" "${inner}" text "${text}")
  endforeach()
  set(${result} "${text}\n" PARENT_SCOPE)
endfunction()

flatten(${HEADER} whole)
file(WRITE ${OUTPUT} "#pragma once\n${whole}")
