package io.featuregen.core.stage;

/**
 * The 32-bit logarithm of pyfg's normalizer. It is not correctly rounded: 3 gives 0.47712123 and
 * not 0.47712126. This algorithm reproduces every value recorded from pyfg.
 */
final class FloatLog10 {
  // log10(2) in two parts, the first so short that its product with an exponent is exact.
  private static final float LOG_2_HIGH = Float.intBitsToFloat(0x3E9A2080);
  private static final float LOG_2_LOW = Float.intBitsToFloat(0x355427DB);
  private static final float INVERSE_LN_10 = Float.intBitsToFloat(0x3EDE5BD9);

  private FloatLog10() {}

  static float of(float x) {
    if (!(x > 0) || Float.isInfinite(x)) {
      return (float) StrictMath.log10(x);
    }
    // The exponent is read from the double, because no float is subnormal as a double.
    int exponent = Math.getExponent((double) x) + (x < 1 ? 1 : 0);
    float logOfMantissa = (float) StrictMath.log(Math.scalb((double) x, -exponent));
    return (exponent * LOG_2_LOW + INVERSE_LN_10 * logOfMantissa) + exponent * LOG_2_HIGH;
  }
}
