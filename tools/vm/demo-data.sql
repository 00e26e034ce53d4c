-- SPDX-License-Identifier: GPL-2.0
-- The demo's shop: 16 MiB of customers, who are looked up by an index, and
-- their orders, which are scanned.  The same every time.
PRAGMA page_size = 4096;

CREATE TABLE customers (id INTEGER PRIMARY KEY, email TEXT, visits INTEGER,
			profile TEXT);
CREATE TABLE orders (id INTEGER PRIMARY KEY, customer INTEGER, cents INTEGER,
		     items TEXT);

INSERT INTO customers
SELECT value, printf('%08x@example.com', value * 2654435761 % 4294967296), 0,
       printf('%.200c', 'p')
FROM generate_series(1, 42000);
CREATE UNIQUE INDEX customers_by_email ON customers (email);

INSERT INTO orders
SELECT value, value * 7919 % 42000 + 1, value * 104729 % 10000,
       printf('%.100c', 'i')
FROM generate_series(1, 44000);
