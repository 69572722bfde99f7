create table boxes (id integer primary key, label text, opened date);
