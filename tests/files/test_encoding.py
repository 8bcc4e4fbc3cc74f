import pytest


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Besançon", "L’Haÿ", "Tromsø"]),
        ("cp850", ["Köln", "Düren", "Gießen"]),
        ("cp1250", ["Łódź", "Gdańsk", "Poznań", "Białystok"]),
        ("cp1251", ["Москва", "Тверь", "Омск"]),
        ("cp932", ["東京", "大阪", "名古屋", "さいたま"]),
    ],
)
def test_a_code_page_is_found_and_mentioned(read, encoding, names):
    text = "name,km\n" + "".join(f"{name},5\n" for name in names)
    table = read(text.encode(encoding))
    assert table.ids == names
    assert f"read as {encoding}. If names look wrong, set encoding=" in table.note


def test_one_stray_byte_does_not_spoil_the_other_names(read):
    content = "name,km\nKöln,1\nDüren,5\nGießen,9\n".encode() + "Zoë,7\n".encode("cp1252")
    assert read(content).ids == ["Köln", "Düren", "Gießen", "Zoë"]
