include_guard()

function(show name)
  if(DEFINED ${name})
    message("${name}=<${${name}}>")
  else()
    message("${name} is not set")
  endif()
endfunction()
