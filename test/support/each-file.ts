/** Vitest runs this before each test file. Other modules are loaded once, for all the files of a worker. */
import { afterAll } from 'vitest';
import { forgetPreparedStatements } from '../../src/runtime/sql/statement.ts';
import { cleanUpFile } from './clean-up.ts';
import { renewDatabase } from './database.ts';

// A process prepares only so many statements, and earlier files would have used them up.
forgetPreparedStatements();

await renewDatabase();
afterAll(cleanUpFile);
