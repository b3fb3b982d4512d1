export { NEWEST_CMAKE_VERSION } from "./model/policies.js";
