package io.featuregen.core.tokenizer;

import ai.djl.engine.EngineException;
import ai.djl.huggingface.tokenizers.jni.LibUtils;
import ai.djl.huggingface.tokenizers.jni.TokenizersLibrary;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;

/**
 * A loaded model, safe for any number of threads. It calls DJL's bindings directly, because DJL's
 * own wrapper reports its use and replaces the model's truncation and padding.
 */
public final class Tokenizer {
  static {
    // These must be set before any DJL class loads. Otherwise DJL probes the EC2 metadata address
    // and may download files.
    System.setProperty("OPT_OUT_TRACKING", "true");
    System.setProperty("ai.djl.offline", "true");
  }

  /**
   * The loaded models, by the digest of their file. Their native memory has no owner to free it, so
   * each distinct model is loaded once and kept.
   */
  private static final Map<UUID, Tokenizer> LOADED = new ConcurrentHashMap<>();

  private final long handle;
  private final long idCount;
  private final boolean sentencePiece;

  private Tokenizer(byte[] file, boolean sentencePiece) {
    this.sentencePiece = sentencePiece;
    String json =
        sentencePiece ? new SentencePieceModel(file).toTokenizerJson() : Encodings.decode(file);
    try {
      LibUtils.checkStatus();
    } catch (EngineException | LinkageError e) {
      throw notLoaded(e);
    }
    try {
      handle = TokenizersLibrary.LIB.createTokenizerFromString(json);
    } catch (RuntimeException e) {
      throw new FgException("it is not a model of this tokenizer_type (" + e.getMessage() + ")", e);
    }
    idCount = countIds(json);
  }

  /** Loads a Hugging Face {@code tokenizer.json}. */
  public static Tokenizer fromJson(byte[] file) {
    return load(file, false);
  }

  public static Tokenizer fromSentencePiece(byte[] file) {
    return load(file, true);
  }

  private static Tokenizer load(byte[] file, boolean sentencePiece) {
    return LOADED.computeIfAbsent(
        UUID.nameUUIDFromBytes(file), digest -> new Tokenizer(file, sentencePiece));
  }

  /**
   * Whether the model's file is SentencePiece's. Files are cached, so this can differ from what the
   * caller has asked for.
   */
  public boolean isSentencePiece() {
    return sentencePiece;
  }

  public long[] ids(String text) {
    return encode(text, encoding -> TokenizersLibrary.LIB.getTokenIds(encoding));
  }

  public String[] tokens(String text) {
    return encode(text, encoding -> TokenizersLibrary.LIB.getTokens(encoding));
  }

  /** One more than the largest id of the model. */
  public long idCount() {
    return idCount;
  }

  /**
   * Returns one more than the largest token id of a {@code tokenizer.json}. Its vocabulary is a map
   * from token to id, or a list in the order of the ids.
   */
  private static long countIds(String json) {
    try {
      JsonNode root = new ObjectMapper().readTree(json);
      JsonNode vocabulary = root.path("model").path("vocab");
      long count = vocabulary.isArray() ? vocabulary.size() : 0;
      for (JsonNode id : vocabulary) {
        count = Math.max(count, id.asLong(-1) + 1);
      }
      for (JsonNode added : root.path("added_tokens")) {
        count = Math.max(count, added.path("id").asLong() + 1);
      }
      return count;
    } catch (JsonProcessingException e) {
      throw new FgException("it is not valid JSON", e);
    }
  }

  private <T> T encode(String text, LongFunction<T> reader) {
    long encoding;
    try {
      encoding = TokenizersLibrary.LIB.encode(handle, text, false);
    } catch (RuntimeException e) {
      throw new FgException(String.valueOf(e.getMessage()), e);
    }
    try {
      return reader.apply(encoding);
    } finally {
      TokenizersLibrary.LIB.deleteEncoding(encoding);
    }
  }

  static FgException notLoaded(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new FgException(
        "the tokenizer's native library does not load on this machine ("
            + System.getProperty("os.name")
            + ", "
            + System.getProperty("os.arch")
            + "). It needs a 64-bit system, on Linux with glibc, and a folder to unpack itself"
            + " into, which DJL_CACHE_DIR can name. The system says: "
            + cause.getMessage(),
        failure);
  }
}
