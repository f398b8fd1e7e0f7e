package io.featuregen.core.operator;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.tokenizer.Tokenizer;
import java.util.Arrays;
import java.util.List;

/** {@code tokenize_feature}: the tokens of a text, or their ids. */
final class TokenizeFeature implements EngineKernel {
  private enum Model {
    BPE,
    SENTENCEPIECE
  }

  private enum Emit {
    WORD_ID,
    WORD
  }

  private final Tokenizer tokenizer;
  private final Emit emit;

  private TokenizeFeature(Tokenizer tokenizer, Emit emit) {
    this.tokenizer = tokenizer;
    this.emit = emit;
  }

  static Definition define(SpecReader spec) {
    List<Input> inputs =
        singletonList(
            Input.of(spec, "expression", InputForm.WHOLE_TEXTS).accepting(Input.Accepts.NO_LIST));
    Emit emit = spec.choice("output_type", Emit.WORD_ID);
    Model model = spec.choice("tokenizer_type", Model.BPE);
    if (emit == Emit.WORD) {
      spec.assume(Assumption.TOKEN_WORDS);
    }
    if (model == Model.SENTENCEPIECE) {
      spec.assume(Assumption.SENTENCEPIECE);
    }
    if (!Binners.keysSetIn(spec).isEmpty()) {
      spec.assume(Assumption.TOKEN_BINNER);
    }
    ValueType type = emit == Emit.WORD ? ValueType.STRING : ValueType.INT64;
    if (spec.valueType(type) != type) {
      spec.ignore("value_type", "'output_type' decides the type of the tokens");
    }
    Output output = new Output(type, 0, Shape.LIST);
    Tokenizer tokenizer =
        spec.file(
            "vocab_file",
            Tokenizer.class,
            model == Model.BPE ? Tokenizer::fromJson : Tokenizer::fromSentencePiece);
    if (tokenizer != null && tokenizer.isSentencePiece() == (model == Model.BPE)) {
      spec.reject("vocab_file", "names a file that is not a model of this tokenizer_type");
    }
    if (tokenizer == null) {
      return new Definition(
          inputs, () -> (batch, result) -> {}, new Output(ValueType.STRING, 0, Shape.LIST));
    }
    if (emit == Emit.WORD_ID) {
      output.idsBelow(tokenizer.idCount());
    }
    TokenizeFeature stateless = new TokenizeFeature(tokenizer, emit);
    return new Definition(inputs, () -> stateless, output.defaultReadBy(stateless::asTexts));
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer input = batch.input(0);
    result.reset(emit == Emit.WORD ? ValueType.STRING : ValueType.INT64);
    for (int row = 0; row < batch.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        String text = input.values().stringAt(i);
        try {
          if (emit == Emit.WORD) {
            asTexts(text).forEach(result.values()::addString);
          } else {
            Arrays.stream(tokenizer.ids(text)).forEach(result.values()::addLong);
          }
        } catch (FgException e) {
          batch.reject(row, text, "cannot be tokenized: " + e.getMessage());
        }
      }
      result.endRow();
    }
  }

  private List<String> asTexts(String text) {
    return emit == Emit.WORD
        ? asList(tokenizer.tokens(text))
        : Arrays.stream(tokenizer.ids(text)).mapToObj(Long::toString).collect(toList());
  }
}
