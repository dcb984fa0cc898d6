/** Reads a posted form, within the limits. */
import { fastifyMultipart } from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { blobOf } from '../../../runtime/index.ts';
import { HttpError } from '../../http-error.ts';
import { contradictsName } from '../file-types.ts';
import { pageLimits, sizeText } from '../limits.ts';
import type { Upload } from '../widget.ts';

export async function acceptForms(scope: FastifyInstance): Promise<void> {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string', bodyLimit: pageLimits.formBytes },
    (_request, body, done) => {
      // This runs before the sender is known, and millions of empty fields would take seconds.
      const { plainFields } = pageLimits;
      if (String(body).split('&', plainFields + 1).length > plainFields)
        done(new HttpError(413, `A form can hold ${plainFields} fields.`));
      else done(null, new URLSearchParams(String(body)));
    },
  );
  await scope.register(fastifyMultipart, {
    throwFileSizeLimit: false,
    limits: {
      fileSize: pageLimits.fileBytes,
      fieldSize: pageLimits.formBytes,
      fieldNameSize: 500,
      parts: pageLimits.fieldsInRequest,
    },
  });
}

export async function readForm(request: FastifyRequest) {
  const fields = new Map<string, string>(
    request.body instanceof URLSearchParams ? request.body : [],
  );
  const files = new Map<string, Upload>();
  if (!request.isMultipart()) return { fields, files };

  let [textBytes, fileBytes] = [0, 0];
  for await (const part of request.parts()) {
    if (part.type === 'field') {
      const text = String(part.value);
      textBytes += Buffer.byteLength(text);
      if (part.valueTruncated || textBytes > pageLimits.formBytes)
        throw new HttpError(413, `A form can hold ${sizeText(pageLimits.formBytes)} of text.`);
      fields.set(part.fieldname, text);
      continue;
    }
    const bytes = await part.toBuffer();
    fileBytes += bytes.length;
    if (fileBytes > pageLimits.uploadBytes)
      throw new HttpError(413, `A form can hold ${sizeText(pageLimits.uploadBytes)} of files.`);
    // An input with no file chosen sends one with no name.
    if (!part.filename) continue;
    const name = part.filename.replace(/\p{Cc}/gu, '').slice(-255);
    if (part.file.truncated) files.set(part.fieldname, 'too-large');
    else if (contradictsName(name, bytes)) files.set(part.fieldname, 'misnamed');
    else files.set(part.fieldname, blobOf(bytes, name, part.mimetype));
  }
  return { fields, files };
}
