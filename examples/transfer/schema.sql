create table accounts (
    id integer primary key,
    owner text not null,
    cents integer not null
);

create table ledger (
    id integer primary key,
    payer integer not null references accounts (id),
    payee integer not null references accounts (id),
    cents integer not null
);
