template <int N> int constant() { return N; }
extern "C" int three() { return constant<3>(); }
