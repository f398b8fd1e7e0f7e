package io.featuregen.core.expr;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The functions that a formula can call. They use {@link StrictMath}, so that a value does not
 * depend on the machine or on what the JIT compiler has done so far.
 */
final class Functions {
  private static final double EARTH_RADIUS_KM = 6371.0;

  /** {@link Math#toRadians} rounds differently in Java 8 and in later versions. */
  private static final double RADIANS_PER_DEGREE = Math.PI / 180;

  private static final double LN_2 = StrictMath.log(2);

  private static final Map<String, Operation> FIXED = new TreeMap<>();
  private static final Map<String, Operation> FOLDED = new TreeMap<>();

  static {
    addTrigonometry();
    addArithmetic();
    addReductions();
    // As in muParser, the first argument stays unless a comparison replaces it, which NaN never
    // does.
    FOLDED.put("min", Operations.binary((a, b) -> b < a ? b : a));
    FOLDED.put("max", Operations.binary((a, b) -> a < b ? b : a));
    FOLDED.put("sum", Operations.binary(Double::sum));
    FOLDED.put("avg", Operations.binary(Double::sum));
  }

  private Functions() {}

  /** Returns the named function if it takes a fixed number of arguments, or else null. */
  static @Nullable Operation fixed(String name) {
    return FIXED.get(name);
  }

  /**
   * For a function that takes any number of arguments, returns the operation that combines two of
   * them. Returns null for other names.
   */
  static @Nullable Operation folded(String name) {
    return FOLDED.get(name);
  }

  static Set<String> names() {
    Set<String> names = new TreeSet<>(FIXED.keySet());
    names.addAll(FOLDED.keySet());
    names.add("rnd");
    return names;
  }

  private static void addTrigonometry() {
    unary("sin", StrictMath::sin);
    unary("cos", StrictMath::cos);
    unary("tan", StrictMath::tan);
    unary("asin", StrictMath::asin);
    unary("acos", StrictMath::acos);
    unary("atan", StrictMath::atan);
    FIXED.put("atan2", Operations.binary(StrictMath::atan2));
    unary("sinh", StrictMath::sinh);
    unary("cosh", StrictMath::cosh);
    unary("tanh", StrictMath::tanh);
    unary("asinh", x -> Math.copySign(StrictMath.log(Math.abs(x) + StrictMath.hypot(x, 1)), x));
    unary("acosh", x -> StrictMath.log(x + Math.sqrt(x - 1) * Math.sqrt(x + 1)));
    unary("atanh", x -> (StrictMath.log1p(x) - StrictMath.log1p(-x)) / 2);
    FIXED.put("sphere_dist", Operations.elementwise(4, Functions::greatCircle));
    FIXED.put("haversine", Operations.elementwise(4, Functions::greatCircle));
  }

  private static void addArithmetic() {
    unary("log", StrictMath::log);
    unary("ln", StrictMath::log);
    unary("log2", Functions::log2);
    unary("log10", StrictMath::log10);
    unary("exp", StrictMath::exp);
    unary("sqrt", Math::sqrt);
    unary("sign", x -> x < 0 ? -1 : x > 0 ? 1 : 0);
    unary("abs", Math::abs);
    unary("floor", Math::floor);
    unary("ceil", Math::ceil);
    unary("trunc", Functions::truncate);
    unary("rint", x -> Math.floor(x + 0.5));
    unary("round", Functions::round);
    unary("sigmoid", x -> 1 / (1 + StrictMath.exp(-x)));
    unary("isnan", x -> Double.isNaN(x) ? 1 : 0);
    FIXED.put("mod", Operations.binary((x, y) -> x % y));
    FIXED.put("roundp", Operations.binary(Functions::roundToPlaces));
  }

  private static void addReductions() {
    reduce("len", Operand::length);
    reduce("l2_norm", v -> Math.sqrt(v.dot(v)));
    reduce("squared_norm", v -> v.dot(v));
    // As pyfg documents, variance and std_dev divide by n, and their pop_ forms by n - 1.
    reduce("variance", v -> v.comoment(v) / v.length());
    reduce("pop_variance", v -> v.comoment(v) / (v.length() - 1));
    reduce("std_dev", v -> Math.sqrt(v.comoment(v) / v.length()));
    reduce("pop_std_dev", v -> Math.sqrt(v.comoment(v) / (v.length() - 1)));
    reduce("reduce_min", v -> v.fold(Math::min));
    reduce("reduce_max", v -> v.fold(Math::max));
    reduce("reduce_sum", v -> v.fold(Double::sum));
    reduce("reduce_prod", v -> v.fold((x, y) -> x * y));
    reduce("reduce_mean", Operand::mean);
    FIXED.put("dot", Operations.reduction(2, Operand::dot));
    FIXED.put("euclid_dist", Operations.reduction(2, Operand::distance));
    FIXED.put(
        "corr",
        Operations.reduction(
            2, (a, b) -> a.comoment(b) / Math.sqrt(a.comoment(a) * b.comoment(b))));
  }

  private static void unary(String name, DoubleUnaryOperator function) {
    FIXED.put(name, Operations.unary(function));
  }

  private static void reduce(String name, ToDoubleFunction<Operand> function) {
    FIXED.put(name, Operations.reduction(1, (vector, same) -> function.applyAsDouble(vector)));
  }

  /**
   * Returns the base-2 logarithm. It is exact at powers of two, where a quotient of logarithms can
   * fall just short.
   */
  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return exponent + StrictMath.log(Math.scalb(x, -exponent)) / LN_2;
  }

  private static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  /** Rounds to the nearest whole number, with halves going away from zero. */
  private static double round(double x) {
    double whole = truncate(x);
    return Math.abs(x - whole) >= 0.5 ? whole + Math.signum(x) : whole;
  }

  private static double roundToPlaces(double x, double places) {
    double scale = StrictMath.pow(10, truncate(places));
    return round(x * scale) / scale;
  }

  /**
   * Returns the great-circle distance in kilometres between two points, given as longitude,
   * latitude, longitude, latitude in degrees.
   */
  private static double greatCircle(double[] degrees) {
    double fromLatitude = degrees[1] * RADIANS_PER_DEGREE;
    double toLatitude = degrees[3] * RADIANS_PER_DEGREE;
    double north = StrictMath.sin((toLatitude - fromLatitude) / 2);
    double east = StrictMath.sin((degrees[2] - degrees[0]) * RADIANS_PER_DEGREE / 2);
    double square =
        north * north + StrictMath.cos(fromLatitude) * StrictMath.cos(toLatitude) * east * east;
    return 2 * EARTH_RADIUS_KM * StrictMath.asin(Math.min(1, Math.sqrt(square)));
  }
}
