// What we know of the find modules that come with CMake, whether or not we have them.
import type { Bytes } from "../../support/bytes.js";

const NAMES = `
ALSA ASPELL AVIFile Armadillo BISON BLAS BZip2 Backtrace Boost Bullet CABLE CUDA CUDAToolkit CURL CVS Coin3D
Cups Curses CxxTest Cygwin DCMTK Dart DevIL Doxygen EXPAT EnvModules FLEX FLTK FLTK2 Fontconfig Freetype GCCXML
GDAL GIF GLEW GLUT GSL GTK GTK2 GTest Gettext Git GnuTLS Gnuplot HDF5 HSPELL HTMLHelp Hg ICU ITK Ice Iconv
Icotool ImageMagick Intl JNI JPEG Jasper Java KDE3 KDE4 LAPACK LATEX LTTngUST LibArchive LibLZMA LibXml2
LibXslt Libinput Lua Lua50 Lua51 MFC MPEG MPEG2 MPI Matlab Motif Msys ODBC OpenACC OpenAL OpenCL OpenGL OpenMP
OpenSP OpenSSL OpenSceneGraph OpenThreads PHP4 PNG Patch Perl PerlLibs PhysFS Pike PkgConfig PostgreSQL
Producer Protobuf Python Python2 Python3 PythonInterp PythonLibs Qt Qt3 Qt4 QuickTime RTI Ruby SDL SDL_gfx
SDL_image SDL_mixer SDL_net SDL_sound SDL_ttf SQLite3 SWIG SelfPackers Squish Subversion TCL TIFF TclStub Tclsh
Threads UnixCommands VTK Vulkan Wget Wish X11 XCTest XMLRPC XalanC XercesC ZLIB osg osgAnimation osgDB osgFX
osgGA osgIntrospection osgManipulator osgParticle osgPresentation osgProducer osgQt osgShadow osgSim osgTerrain
osgText osgUtil osgViewer osgVolume osgWidget osg_functions wxWidgets wxWindows
`;

/** The policy under which CMake no longer has the module. */
const REMOVED_BY = new Map<Bytes, number>([
  ["Qt", 84],
  ["Dart", 145],
  ["CUDA", 146],
  ["PythonInterp", 148],
  ["PythonLibs", 148],
  ["Boost", 167],
  ["GCCXML", 188],
  ["CABLE", 191],
]);

export function cmakeHasFindModule(name: Bytes): boolean {
  return NAMES.split(/[ \n]/).includes(name);
}

export function policyThatRemoves(name: Bytes): number | undefined {
  return REMOVED_BY.get(name);
}
