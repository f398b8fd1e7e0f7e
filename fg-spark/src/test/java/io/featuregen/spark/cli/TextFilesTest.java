package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.featuregen.core.text.Encodings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest extends CommandTest {
  private static final String CSV =
      "id,name,price\n007,\"红, \"\"x\"\"\",1e2\n9007199254740993,\"a\nb\",\n";
  private static final List<String> ROWS =
      List.of(
          "{'id':'007','n':'红, \\'x\\'','p':100.0}",
          "{'id':'9007199254740993','n':'a\\nb','p':-1.0}");

  @BeforeEach
  void configure() {
    config(
        "'id'",
        PRICE
            + ", {feature_name: 'n', feature_type: 'id_feature', expression: 'item:name',"
            + " value_dim: 1}");
  }

  @TestFactory
  Stream<DynamicTest> csvAsPeopleSaveIt() {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("byte-order mark", ("\uFEFF" + CSV).getBytes(UTF_8));
    forms.put("UTF-16", CSV.getBytes(StandardCharsets.UTF_16));
    forms.put("UTF-16LE without a mark", CSV.getBytes(StandardCharsets.UTF_16LE));
    forms.put("GBK", CSV.getBytes(Encodings.CHINESE));
    forms.put("CRLF", CSV.replaceAll("(?<!a)\n", "\r\n").getBytes(UTF_8));
    forms.put("semicolons", CSV.replaceAll(",(?! )", ";").getBytes(UTF_8));
    forms.put(
        "a space after each comma",
        "id, name, price\n007, \"红, \"\"x\"\"\", 1e2\n9007199254740993, \"a\nb\", \n"
            .getBytes(UTF_8));
    forms.put("tabs", CSV.replaceAll(",(?! )", "\t").getBytes(UTF_8));
    forms.put("title and empty rows", ("Sales, by day\n\n" + CSV + ",,\n\n").getBytes(UTF_8));
    forms.put(
        "index column, spaces and case",
        CSV.replace("id,name,price", ",id , Name,PRICE")
            .replace("\n007", "\n0,007")
            .replace("\n9", "\n1,9")
            .getBytes(UTF_8));
    return forms.entrySet().stream()
        .map(
            form ->
                dynamicTest(
                    form.getKey(),
                    () -> {
                      write("in", form.getValue());
                      run("--overwrite").succeeds();
                      assertThat(rows("out")).isEqualTo(ROWS);
                    }));
  }

  @Test
  void spacesStayUnlessTheWholeFileHasThem() {
    write("in", "id, name, price\n1, a,2\n");
    run("").succeeds();
    assertThat(rows("out")).containsExactly("{'id':'1','n':' a','p':2.0}");
  }

  @Test
  void gbkIsNeverGuessedInSilence() throws IOException {
    write("in", "id,name,price\n1,한국,2\n".getBytes("EUC-KR"));
    assertThat(run("").succeeds().err()).contains("was read as GBK. Pass --encoding");
    assertThat(run("--overwrite --encoding EUC-KR").succeeds().err()).doesNotContain("GBK");
    assertThat(rows("out")).containsExactly("{'id':'1','n':'한국','p':2.0}");

    write("words.txt", "红\n".getBytes(Encodings.CHINESE));
    config(
        "",
        "{feature_name: '名称', feature_type: 'id_feature', expression: 'item:name', vocab_file:"
            + " 'words.txt'}");
    assertThat(fg("check --config @fg.json").succeeds().err()).contains("'words.txt' is not UTF-8");
    write("fg.json", read("fg.json").getBytes(Encodings.CHINESE));
    fg("check --config @fg.json").fails("save it as UTF-8");
  }

  @Test
  void folderOfFilesThatDifferInForm() throws IOException {
    write("in/dt=1/a.txt", "id,name,price\n1,x,2\n");
    try (OutputStream output =
        new GZIPOutputStream(Files.newOutputStream(write("in/dt=2/b.csv.gz", "")))) {
      output.write("price|id|name\n4|3|y\n".getBytes(UTF_8));
    }
    run("--reserves id,dt").succeeds();
    assertThat(rows("out"))
        .containsExactly(
            "{'id':'1','dt':'1','n':'x','p':2.0}", "{'id':'3','dt':'2','n':'y','p':4.0}");
    write("in/dt=2/c.csv", "id,name\n5,z\n");
    run("--overwrite").fails("differ in their columns: only one has 'price'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void rangesMayStartInsideQuotes(String encoding) {
    Random random = new Random(3);
    write(
        "in",
        ("id,name,price\r\n"
                + IntStream.range(0, 60)
                    .mapToObj(
                        i ->
                            i
                                + ",\""
                                + "9,\"\"上\"\",9\r\n".repeat(random.nextInt(9))
                                + "\","
                                + i
                                + "\r\n")
                    .collect(joining()))
            .getBytes(Charset.forName(encoding)));
    run("").succeeds();
    List<String> whole = rows("out");
    run("--overwrite --split-size 0.0003").succeeds();
    assertThat(list("out")).filteredOn(name -> name.startsWith("part-")).hasSizeGreaterThan(5);
    assertThat(rows("out")).hasSize(60).isEqualTo(whole);
  }

  @Test
  void ambiguityNamesTheOptionThatSettlesIt() {
    write("in", "id,name,price\n1,café au lait,2\n".getBytes(ISO_8859_1));
    run("").fails("--encoding windows-1252");
    run("--encoding windows-1252").succeeds();
    assertThat(rows("out")).containsExactly("{'id':'1','n':'café au lait','p':2.0}");
    write("in", "a,b;c\n1,2;3\n");
    run("--overwrite").fails("Pass --separator");
    run("--overwrite --separator , --no-header --input-schema", "id int, name string, price double")
        .fails("cell(s), but there are 3 columns");

    write("in", "1,\"x,2\n");
    run("--overwrite").fails("--no-header");
    run("--overwrite --no-header --no-quotes --input-schema", "id int, name string, price double")
        .succeeds();
    assertThat(rows("out")).containsExactly("{'id':1,'n':'\\'x','p':2.0}");
  }

  @Test
  void lineThatIsNoRowIsNeverARowOfNulls() throws IOException {
    write("in", "id,name,price\n1,a,1\n2,b\n3,c,3,3\n4,d,4\n");
    run("").fails("Line 3 of", "has 2 cell(s), but there are 3 columns. It reads '2,b'");
    run("--on-bad-value default").succeeds();
    assertThat(rows("out")).hasSize(2);
    assertThat(read(part("out/_fg_rejected")).lines())
        .hasSize(3)
        .last()
        .asString()
        .endsWith(",3,c,3,3");
    run("--overwrite --input-schema", "name int")
        .fails("has 'a' in column 'name', which is of type int");
  }

  @Test
  void jsonObjectsAreMapsAndNumbersKeepTheirDigits() {
    config(
        "'id', 'label', 'odd'",
        "{feature_name: 'f', feature_type: 'lookup_feature', map: 'user:m', key: 'item:k'}");
    write(
        "in",
        """
        \uFEFF{"id": 9007199254740993, "label": 1, "m": {"a.b": 1, "A.B": 2.5, "": 3}, "k": ["A.B", "7"], "odd": {"x": [1]}}

        {"id": "007", "label": 0, "m": {"7": 4}, "k": [7], "odd": 1.10}
        """);
    run("").succeeds();
    assertThat(rows("out"))
        .containsExactly(
            "{'id':'007','label':0,'odd':'1.10','f':4.0}",
            "{'id':'9007199254740993','label':1,'odd':'{\\'x\\':[1]}','f':2.5}");
  }

  @Test
  void strayQuoteSpoilsOnlyItsOwnLine() throws IOException {
    write("in", "id,name,price\n1,\"open,1\n2,b,2\n3,15\" tv,3\n4,\"again,4\n5,e,5\n");
    run("").fails("Line 2 of", "--no-quotes");
    for (String split : List.of("100", "0.00001")) {
      assertThat(
              run("--overwrite --on-bad-value quarantine --split-size " + split).succeeds().out())
          .contains("3 rows (2 rejected)");
      assertThat(rows("out"))
          .containsExactly(
              "{'id':'2','n':'b','p':2.0}",
              "{'id':'3','n':'15\\' tv','p':3.0}",
              "{'id':'5','n':'e','p':5.0}");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"'a'|['b']", "'a'|{'b': 1}", "['a']|[['b']]"})
  void jsonOfAnotherShapeIsABadRowAndNeverText(String shapes) {
    String[] usualAndOdd = shapes.split("\\|");
    write(
        "in",
        "{'id': 1, 'price': 1, 'name': %1$s}\n{'id': 2, 'name': %1$s}\n{'id': 3, 'name': %2$s}\n"
            .formatted((Object[]) usualAndOdd)
            .replace('\'', '"'));
    run("").fails("Line 3 of", "in column 'name'");
  }

  @Test
  void listsInCsvOutputCanBeBucketizedLater() {
    config(
        "",
        "{feature_name: 'f', feature_type: 'id_feature', expression: 'item:name', vocab_list: ['',"
            + " 'a', 'b'], default_bucketize_value: 0}");
    write("in", "name\na\u001db\n");
    run("--no-bucketize --output-format csv").succeeds();
    fg("run --config @fg.json --input @out --output @buckets --bucketize-only").succeeds();
    assertThat(rows("buckets")).containsExactly("{'f':[1,2]}");
  }

  @Test
  void malformedJsonIsKeptWhole() throws IOException {
    write(
        "in",
        "{\"id\": 1, \"name\": \"a\", \"price\": 1}\n"
            + "{\"id\": 2,\n"
            + "[]\n"
            + "{\"id\": 3, \"price\": \"x\"}\n");
    run("").fails("Line 2 of", "is not valid JSON");
    run("--on-bad-value quarantine").succeeds();
    assertThat(read(part("out/_fg_rejected")))
        .contains(
            "\"_fg_line\":\"{\\\"id\\\": 2,\"}",
            "is not a JSON object",
            "\"id\":3,\"price\":\"x\"}");
    write("in", "[\n{\"id\": 1},\n{\"id\": 2}\n]");
    run("--overwrite --input-format jsonl").fails("is one JSON document");
  }

  @Test
  void separatorMayHaveSeveralCharacters() throws IOException {
    config("'title'", PRICE);
    write("in", "title<>price\n\"Quoted\" start, a<b<>1\nbad<>x\n");
    run("--separator <> --on-bad-value quarantine").succeeds();
    assertThat(rows("out")).singleElement().asString().contains("Quoted", "start, a<b", "'p':1.0");
    assertThat(read(part("out/_fg_rejected"))).contains("<>bad<>x");
  }
}
