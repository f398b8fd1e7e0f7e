package io.featuregen.core.text;

/** The least number of insertions, deletions and substitutions between two lists of symbols. */
public final class Levenshtein {
  private int[] costs = {};

  public int distance(int[] left, int leftLength, int[] right, int rightLength) {
    if (costs.length <= rightLength) {
      costs = new int[2 * rightLength + 1];
    }
    for (int j = 0; j <= rightLength; j++) {
      costs[j] = j;
    }
    for (int i = 0; i < leftLength; i++) {
      int diagonal = costs[0]++;
      for (int j = 0; j < rightLength; j++) {
        int substitution = diagonal + (left[i] == right[j] ? 0 : 1);
        diagonal = costs[j + 1];
        costs[j + 1] = Math.min(substitution, Math.min(diagonal, costs[j]) + 1);
      }
    }
    return costs[rightLength];
  }
}
