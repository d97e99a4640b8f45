package isst.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In the files here, ¶ ends a line and → is a tab. Each is followed by the columns that it gives.
 */
class TableLayoutTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      x y¶1 200¶3 400 => x=1,3 y=200,400
      `  x     y¶  1  1.5D+03 ¶¶ 20 -2.d-1` => x=1,20 y=1500,-0.2
      x→→y¶1000→2¶3→→4 => x=1000,3 y=2,4
      g→→x→y¶long→1→2¶a→→3→4 => g=long,a x=1,3 y=2,4
      g y¶"New York" 1,5¶"a \\"b\\"" NA¶"" 2 => g=New York,a "b",? y=1.5,?,2
      Tree survey of the north¶Year 2024¶x y z¶1 2 3 => x=1 y=2 z=3
      `x   y¶--- ---¶1 2 # checked¶3 4` => x=1,3 y=2,4
      x→y→z¶1→→3¶→5→6 => x=1,? y=?,5 z=3,6
      plot id→y¶A 1→2¶B 2→3 => plot_id=A 1,B 2 y=2,3
      x\u00A0y¶1\u00A02 => x=1 y=2
          Tree height¶1¶2 => Tree_height=1,2
      y¶1 000¶2 000 => y=1000,2000
      g,h¶a,u¶b,v => g=a,b h=u,v
      g h¶a u¶b v => g=a,b h=u,v
      g¶north east¶south => g=north east,south
      ,g¶0,a¶1,b => g=a,b
      """)
  void findsTheDelimiter(String text, String columns) {
    assertThat(show(text)).isEqualTo(columns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      site,mass¶a,10¶# b,999¶c,20 => site=a,c mass=10,20
      `# settings¶lp,mass¶# adaptation ended¶# 1, 2¶-1,10¶-2,20¶# ¶# elapsed 1 s` => lp=-1,-2 mass=10,20
      x,y¶1,2¶# a,"stray¶#1.5,9¶% 7,8¶// note¶!note¶; note¶3,"4" => x=1,3 y=2,4
      x y¶1 2¶#3 9¶#no data¶  # "stray¶3 4 => x=1,3 y=2,4
      `# made today¶# x y¶# 8 9¶1 2` => x=1 y=2
      `# made today¶x y¶# a b¶1 2` => x=1 y=2
      `# x,y¶1,2` => x=1 y=2
      `#→x→y¶1→2` => x=1 y=2
      `Trees¶#,x,y¶1,2,3` => x=2 y=3
      `# of trees,% cover¶1,2` => of_trees=1 cover=2
      `#,g¶1,a¶2,b` => g=a,b
          x,y¶#N/A,2¶3,4 => x=?,3 y=2,4
      g,y¶#1,2¶#2,3 => g=#1,#2 y=2,3
      g,y¶a,2¶"#3",3 => g=a,#3 y=2,3
      g,y¶"a¶# b",2¶c,3 => g=a¶# b,c y=2,3
      x;y¶;2¶3;4 => x=?,3 y=2,4
      """)
  void skipsCommentsAndNothingElse(String text, String columns) {
    assertThat(show(text)).isEqualTo(columns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      t,s,m¶s,m,kg¶1,10,100 => t=1 s=10 m=100
      time,length¶s,m¶1,10 => time=1 length=10
      g,n,v,a¶,,km/h,m s^-2¶a,1,2,3 => g=a n=1 v=2 a=3
      x,y¶(widgets),[1]¶1,2 => x=1 y=2
      `# t flux¶# d mJy¶1 2` => t=1 flux=2
      g mass¶kg¶a 2¶b 3 => g=a,b mass=2,3
      Group A,Group B¶x,y¶1,2 => x=1 y=2
      `# some counts¶year count¶2020 3` => year=2020 count=3
      Source,Census¶year,count¶2020,3 => year=2020 count=3
          Run A,Run B¶¶T,V¶1,2 => T=1 V=2
          g,y¶Units,kg¶a,2 => g=a y=2
          Trees¶h¶1¶2 => h=1,2
          y¶N/A¶1.5¶2.5 => y=?,1.5,2.5
          sex,y¶M,N/A¶F,2¶F,3 => sex=M,F,F y=?,2,3
      "dose";"deaths"¶"1";5;10¶"2";6;20 => dose=5,6 deaths=10,20
      "g" "y"¶"7" "a" 5¶"3" "b" 6 => g=a,b y=5,6
      "y"¶"1" 5¶"2" 6 => y=5,6
      x y¶1 5 6¶2 7 8 => x=5,7 y=6,8
      x→y¶oak→5→6¶ash→7→8 => x=5,7 y=6,8
      `    x    y¶0   5  NaN¶17  7  8.5` => x=5,7 y=?,8.5
      film,y¶Alien,2¶Heat,3¶Total Recall,9 => film=Alien,Heat,Total Recall y=2,3,9
      """)
  void findsTheNamesAndTheData(String text, String columns) {
    assertThat(show(text)).isEqualTo(columns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      y¶1¶¶3¶¶¶ => y=1,?,3
      y¶¶1¶# note¶3 => y=?,1,3
      y¶1¶""¶ => y=1,?
      x,y¶1,2¶,¶3,4¶,¶, => x=1,?,3 y=2,?,4
      x,y¶¶1,2¶¶3,4 => x=1,3 y=2,4
      """)
  void keepsGaps(String text, String columns) {
    assertThat(show(text)).isEqualTo(columns);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      x y z¶1 2 3¶4 6¶7 8 9 => d:3: expected 3 cells, as in the header on line 1, but found 2. Write NA
      x y z¶4 6¶1 2 3¶7 8 9 => d:2: expected 3 cells
      `   x  y¶0  1  2¶1     4¶2  5  6` => d:3: expected 3 cells
      `   x  a b¶0  1    2¶1  3    4` => d:1: no name stands above the first column
      x y¶1 2¶"3 4 => d:3: a quoted cell is not closed
      x,y¶1,2,5¶2,3,5 => d:2: expected 2 cells, as in the header on line 1, but found 3. Give
      x y¶1.5 2 3¶2.5 4 5 => d:2: expected 2 cells
      x,y¶1,2¶Source: survey => d:3: expected 2 cells, as in the header on line 1, but found 1. If
      g,y¶a,1¶#3,2 => d:3: '#3' could begin a comment or a row of data
      g,y¶1,1¶#3,2 => d:3: '#3' could begin a comment
      g y¶a 1¶#b NA => d:3: '#b' could begin a comment
      g,y¶a,1¶% fat,2 => d:3: '% fat' could begin a comment
      x,y¶1,2¶#DIV/0!,3 => d:3: column 'x': expected a number
      g,y¶a,(withheld)¶b,2¶a,3 => d:2: column 'y': expected a number
          x y¶1 2 3 4 5 => d:1: expected a row that names the columns
          g,y¶a,<0.5¶b,2 => d:2: column 'y': expected a number
      a,b¶b,q¶1,2 => d:2: this line and line 1 could each name the columns
      `# x y¶1 2 3¶2 3 4` => d:1: expected a row that names the columns
      a 1¶b 2 => d:1: expected a row that names the columns
      g,y¶a,2¶b,3¶Total (all),9 => d:4: the last row is labelled 'Total (all)'
      g,y¶a,1¶b,5¶c,2¶Mean,2.7¶SD,2.1 => d:5: this row is labelled 'Mean'
      g,y¶a,1¶#b,<0.5¶c,3 => d:3: '#b' could begin a comment
      "name","y"¶"a",1,5¶"b",2,25 => d:1: expected a row that names the columns
      g,y¶a,2¶b,3¶All sites,5 => d:4: the last row is labelled 'All sites'
      g,y¶a,2¶b,3¶Mean,2.5¶SD,0.7 => d:4: this row is labelled 'Mean'
      x,sites¶1.234,"1,2"¶2.345,3 => d:2: column 'x': '1.234' could be 1.234 or 1234
      x→sites¶1.234→1,2¶2.345→3 => d:2: column 'x': '1.234' could be 1.234 or 1234
      x;version¶1,234;1.2¶2,345;3 => d:2: column 'x': '1,234' could be 1234 or 1.234
      """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> show(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void aColumnOfTextSaysNothingOfTheDecimalMark() {
    assertThat(table("x,sites¶1.234,\"1,2\"¶2.345,\"1,2,3\"").column("x").number(0))
        .isEqualTo(1.234);
  }

  @Test
  void unitsThatAreTakenForNamesAreExplained() {
    assertThat(table("length,load¶furlongs,stone¶1,2").describeColumns())
        .endsWith(
            "'stone'. If the names are on line 1, delete line 2, put its units in brackets, or write NA for its missing values.");
  }

  private static DataTable table(String text) {
    return DataTable.read("d", text.replace('¶', '\n').replace('→', '\t').getBytes(UTF_8));
  }

  private static String show(String text) {
    DataTable table = table(text);
    return table.names().stream()
        .map(
            name ->
                IntStream.range(0, table.rows())
                    .mapToObj(row -> show(table.column(name), row))
                    .collect(joining(",", name + "=", "")))
        .collect(joining(" "));
  }

  private static String show(Column column, int row) {
    if (column.isMissing(row)) {
      return "?";
    }
    return column.kind() == Column.Kind.NUMBERS
        ? Text.round(column.number(row), 15)
        : column.levels().get(column.level(row)).replace('\n', '¶');
  }
}
