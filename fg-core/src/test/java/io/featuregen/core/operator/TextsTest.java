package io.featuregen.core.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.testing.Fg;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class TextsTest {
  @TestFactory
  Stream<DynamicTest> regexReplace() {
    return Fg.table(
        "regex_replace_feature",
        "expression: 'user:a'",
        """
        regex_pattern: '\\\\|', replacement: ' ' => a: '中华|人民|共和国' => [中华 人民 共和国]
         => a: ['a|b', 'c␝d'] => [a b, c␝d]
        regex_pattern: '\\\\|', replacement: ' ', replace_all: false => a: '中华|人民|共和国' => [中华 人民|共和国]
        regex_pattern: ['\\\\|', '#', '\\\\(.*\\\\)'], replacement: '' => a: 'a|b#c(d)' => [abc]
        regex_pattern: 'abc', replacement: 'x', icase: true, value_dim: 1 => a: 'ABCd' => xd
         => a: ['a', 'b'] => !value_dimension is 1
        regex_pattern: '(?s)^(.{0,3}).*$', replacement: '\\\\1END', replace_all: false => a: '中华人民共和国' => [中华人END]
        regex_pattern: [], replacement: '-' => a: 'a中😀' => [-a-中-😀-]
        regex_pattern: 'a*', replacement: '$' => a: 'baac' => [$b$c$]
        regex_pattern: '^a', replacement: '' => a: 'aab' => [ab]
        regex_pattern: 'a', default_value: 'aaa', value_dim: 2 => a: null => [aaa]
         => a: ['xa', 'ya', 'za'] => [x, y, z]
        regex_pattern: 'a', replacement: 'b', is_sequence: true, separator: ',' => a: 'a,xa;ya' => [[b, xb], [yb]]
        regex_pattern: '(a' => a: '' => !is not valid in RE2
        regex_pattern: '((a{1000}){1000}){1000}' => a: '' => !repeats more than 1000 times
        regex_pattern: 'a', replacement: '\\\\1' => a: '' => !from 0 to 0
        """);
  }

  @TestFactory
  Stream<DynamicTest> strReplace() {
    return Fg.table(
        "str_replace_feature",
        "expression: 'user:a', value_dim: 1",
        """
        replacements: {a: '1', ab: '2', bc: '3', 中: ''} => a: 'abca中bc' => 2c13
         => a: '中' => null
        replacements: {} => a: 'a' => !must give texts to replace
        """);
  }

  @TestFactory
  Stream<DynamicTest> normalizer() {
    return Fg.table(
        "text_normalizer",
        "expression: 'user:a'",
        """
        parameter: 0 => a: 'ＡＢc，電腦!x' => abc 电脑 x
        parameter: 2 => a: 'title i' => TITLE I
        parameter: 4 => a: 'TITLE Ａ!' => title ａ!
        parameter: 8 => a: 'Ａ　１' => A 1
        parameter: 16 => a: '愛國' => 爱国
        parameter: 32 => a: 'a【b】c' => a b c
        parameter: 512 => a: '中文字ab' => 中 文 字ab
        parameter: 4, remove_space: true => a: 'A B' => ab
        parameter: 4, max_length: 4 => a: 'AB中' => ab中
         => a: 'ABC中' => ABC中
        is_gbk_input: true => a: '' => !must be false
        """);
  }

  @TestFactory
  Stream<DynamicTest> stockPlugIns() {
    return Fg.table(
        "custom_feature",
        "operator_lib_file: 'never/loaded.so'",
        """
        operator_name: 'EditDistance', expression: ['user:a', 'item:b'] => a: 'kitten', b: 'sitting' => 3
         => a: '裙', b: '裙子' => 3
         => a: '', b: 'x' => null
        operator_name: 'EditDistance', expression: ['user:a', 'item:b'], encoding: 'utf-8' => a: '裙😀', b: '裙子' => 1
        operator_name: 'RegexReplace', expression: ['user:a'], regex_patten: 'a', replacement: 'b' => a: 'aa' => [bb]
        operator_name: 'SeqExpr', expression: ['user:a', 'item:b'], formula: 'a-b', is_sequence: true, default_value: '0' => a: 10, b: '2;3' => [8, 7]
         => a: null, b: '2;3' => [0]
        operator_name: 'BucketOp', expression: ['user:a'] => a: 1 => !pass the jar with --jars
        """);
  }

  @Test
  void readsFilesBesideTheConfigAsTheyAreSaved(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve("stop.txt"), "的\r\n了\r\n".getBytes("GBK"));
    Files.writeString(folder.resolve("swap.txt"), "\uFEFF我\tme\r\n");
    Files.writeString(
        folder.resolve("words.txt"), "\uFEFFiphone 15\r\nme 书!\r\n", StandardCharsets.UTF_16LE);
    Files.writeString(
        folder.resolve("fg.json"),
        "\uFEFF"
            + Fg.config(
                """
                {feature_name: 'n', feature_type: 'text_normalizer', expression: 'user:a', parameter: 32, stop_char_file: 'stop.txt'},
                {feature_name: 's', feature_type: 'str_replace_feature', expression: 'feature:n', replace_file: 'swap.txt'},
                {feature_name: 'v', feature_type: 'id_feature', expression: 'feature:s', vocab_file: 'data/words.txt'}
                """));
    assertThat(Fg.value(FgHandler.load(folder.resolve("fg.json")), "a: '我的书!'")).isEqualTo("[1]");
  }

  @Test
  void tokenizerKeepsItsOwnTruncationAndStaysOffline(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("tokenizer.json"),
        Fg.json(
            """
            {version: '1.0', truncation: {direction: 'Right', max_length: 3, strategy: 'LongestFirst', stride: 0},
             pre_tokenizer: {type: 'WhitespaceSplit'}, model: {type: 'WordLevel', unk_token: '?', vocab: {'?': 0, red: 1, '😀': 2}}}
            """));
    String keys =
        "expression: 'user:a', default_value: 'red', vocab_file: '"
            + folder.resolve("tokenizer.json")
            + "'";
    String ids = Fg.feature("tokenize_feature", keys);
    Fg.expect(ids, "a: 'red 😀 blue red'", "[1, 2, 0]");
    Fg.expect(ids, "a: null", "[1]");
    Fg.expect(ids, "a: ['red']", "!needs one text");
    Fg.expect(
        Fg.feature("tokenize_feature", keys + ", output_type: 'word'"), "a: '😀 x'", "[😀, ?]");
    Fg.expect(
        Fg.feature("tokenize_feature", "expression: 'user:a', vocab_file: 'pom.xml'"),
        "a: ''",
        "!is not a model");
    Fg.expect(
        Fg.feature(
            "tokenize_feature",
            "expression: 'user:a', tokenizer_type: 'sentencepiece', vocab_file: 'pom.xml'"),
        "a: ''",
        "!not a SentencePiece model");
    Fg.expect(
        Fg.feature("tokenize_feature", keys + ", tokenizer_type: 'sentencepiece'"),
        "a: ''",
        "!not a model of this tokenizer_type");
    assertThat(System.getProperty("OPT_OUT_TRACKING")).isEqualTo("true");
    assertThat(ai.djl.util.Utils.isOfflineMode()).isTrue();
  }
}
