# Keeps a configuration that the user already has.
set(configuration "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/etc/pack.conf")
if(NOT EXISTS "${configuration}")
  configure_file("${sample}" "${configuration}" @ONLY)
endif()
