// Where there is GLVND, the one library libGL is split into libOpenGL and one library for each kind of context.
import type { Bytes } from "../../../support/bytes.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll, truth } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { find, importTarget, resultOf } from "./finding.js";

const PARTS = [
  { name: "OpenGL", library: "OpenGL", header: "GL/gl.h", needs: undefined },
  { name: "GLX", library: "GLX", header: "GL/glx.h", needs: "OpenGL::OpenGL" },
  { name: "GLES2", library: "GLESv2", header: "GLES2/gl2.h", needs: undefined },
  { name: "GLES3", library: "GLESv2", header: "GLES3/gl3.h", needs: undefined },
  { name: "EGL", library: "EGL", header: "EGL/egl.h", needs: "OpenGL::OpenGL" },
] as const;

function findParts(cmake: Interpreter): void {
  for (const { name, library, header, needs } of PARTS) {
    const file = find(cmake, "library", `OPENGL_${name.toLowerCase()}_LIBRARY`, [library]);
    const include = find(cmake, "path", name === "OpenGL" ? "OPENGL_INCLUDE_DIR" : `OPENGL_${name}_INCLUDE_DIR`, [
      header,
    ]);
    const links = needs && isTrue(cmake, "OpenGL_OpenGL_FOUND") ? needs : undefined;
    cmake.variables.set(`OpenGL_${name}_FOUND`, truth(Boolean(file && include)));
    if (!file || !include) continue;
    importTarget(cmake, `OpenGL::${name}`, "UNKNOWN", {
      IMPORTED_LOCATION: file,
      INTERFACE_INCLUDE_DIRECTORIES: include,
      INTERFACE_LINK_LIBRARIES: links,
    });
  }
  cmake.variables.set("OPENGL_EGL_INCLUDE_DIRS", resultOf(cmake, "OPENGL_EGL_INCLUDE_DIR"));
}

function usesSplitLibraries(cmake: Interpreter): boolean {
  const { variables } = cmake;
  const isAsked = cmake.isNew(72) || variables.list("OpenGL_FIND_COMPONENTS").length > 0;
  const preference = variables.text("OpenGL_GL_PREFERENCE") || (isAsked ? "GLVND" : "LEGACY");
  const arePresent = isTrue(cmake, "OpenGL_OpenGL_FOUND") && isTrue(cmake, "OpenGL_GLX_FOUND");
  return preference === "GLVND" && arePresent && !isTrue(cmake, "OPENGL_gl_LIBRARY");
}

export const opengl: Module = {
  name: "FindOpenGL",
  run(cmake) {
    const isApple = isTrue(cmake, "APPLE");
    if (isApple) find(cmake, "path", "OPENGL_INCLUDE_DIR", ["OpenGL/gl.h"]);
    else findParts(cmake);
    const isSplit = usesSplitLibraries(cmake);
    const whole = isSplit ? undefined : find(cmake, "library", "OPENGL_gl_LIBRARY", [isApple ? "OpenGL" : "GL"]);
    if (isSplit) cmake.variables.set("OPENGL_gl_LIBRARY", "");
    const hasGlu = find(cmake, "path", "OPENGL_GLU_INCLUDE_DIR", [isApple ? "OpenGL/glu.h" : "GL/glu.h"]);
    const glu = hasGlu && find(cmake, "library", "OPENGL_glu_LIBRARY", [isApple ? "OpenGL" : "GLU"]);
    const include = resultOf(cmake, "OPENGL_INCLUDE_DIR");
    const files = isSplit ? ["OPENGL_opengl_LIBRARY", "OPENGL_glx_LIBRARY"] : ["OPENGL_gl_LIBRARY"];
    const libraries = [...new Set([...files.map((name) => resultOf(cmake, name)), glu])].filter(Boolean).join(";");
    setAll(cmake, { OPENGL_LIBRARIES: libraries, OPENGL_LIBRARY: libraries, OPENGL_GLU_FOUND: glu ? "YES" : "NO" });
    setAll(cmake, { OPENGL_INCLUDE_DIRS: include, OPENGL_INCLUDE_PATH: include });
    const hasComponents = cmake.variables.list("OpenGL_FIND_COMPONENTS").length > 0;
    const requiredVariables = hasComponents ? [] : [...files, "OPENGL_INCLUDE_DIR"];
    if (!handleStandardArgs(cmake, "OpenGL", { requiredVariables, handleComponents: true }) || !(isSplit || whole))
      return;
    const importLibrary = (name: Bytes, file: Bytes | undefined, links?: Bytes): void =>
      importTarget(cmake, name, file ? "UNKNOWN" : "INTERFACE", {
        IMPORTED_LOCATION: file,
        INTERFACE_INCLUDE_DIRECTORIES: include,
        INTERFACE_LINK_LIBRARIES: links,
      });
    importLibrary("OpenGL::GL", whole, isSplit ? "OpenGL::OpenGL;OpenGL::GLX" : undefined);
    if (glu) importLibrary("OpenGL::GLU", glu, "OpenGL::GL");
  },
};
