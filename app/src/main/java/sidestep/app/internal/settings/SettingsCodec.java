package sidestep.app.internal.settings;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Passes merged settings to another process of the same version, so that it never reads the files
 * again.
 */
public final class SettingsCodec {
  private SettingsCodec() {}

  public static void write(Table root, DataOutput out) throws IOException {
    write(new Value(new Origin("", Path.of("")), "", root), out);
  }

  public static Table read(DataInput in) throws IOException {
    return readValue(in).table();
  }

  private static void write(Value value, DataOutput out) throws IOException {
    out.writeUTF(value.origin().where());
    out.writeUTF(value.origin().directory().toString());
    out.writeUTF(value.key());
    if (value.raw() instanceof Table table) {
      out.writeChar('t');
      out.writeInt(table.entries().size());
      for (Map.Entry<String, Value> entry : table.entries().entrySet()) {
        out.writeUTF(entry.getKey());
        write(entry.getValue(), out);
      }
    } else if (value.isList()) {
      out.writeChar('l');
      out.writeInt(value.list().size());
      for (Value item : value.list()) {
        write(item, out);
      }
    } else {
      out.writeChar(
          value.raw() instanceof Number ? 'n' : value.raw() instanceof Boolean ? 'b' : 's');
      out.writeUTF(value.raw().toString());
    }
  }

  private static Value readValue(DataInput in) throws IOException {
    Origin origin = new Origin(in.readUTF(), Path.of(in.readUTF()));
    String key = in.readUTF();
    return new Value(origin, key, readRaw(in, origin, key));
  }

  private static Object readRaw(DataInput in, Origin origin, String key) throws IOException {
    char kind = in.readChar();
    if (kind == 't') {
      Table table = new Table(origin, key);
      for (int left = in.readInt(); left > 0; left--) {
        table.merge(in.readUTF(), readValue(in));
      }
      return table;
    }
    if (kind == 'l') {
      List<Value> items = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        items.add(readValue(in));
      }
      return items;
    }
    String text = in.readUTF();
    return kind == 'n' ? Double.valueOf(text) : kind == 'b' ? Boolean.valueOf(text) : text;
  }
}
