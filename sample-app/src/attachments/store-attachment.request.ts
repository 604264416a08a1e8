import { Injectable } from '@nestjs/common';
import { rules } from 'nestjs-rulebase';
import { AdminRequest } from '../auth/admin.request.js';

@Injectable()
export class StoreAttachment extends AdminRequest {
  rules() {
    return rules({
      productId: 'required|integer|exists:products,id',
      title: 'required|string|printable|max:80',
      // Judged by its content, in kilobytes. A refused file is removed from the disk.
      file: 'bail|required|file|min:0.0001|mimes:jpg,png,webp,pdf,csv|max:2048',
    });
  }

  messages(): Record<string, string> {
    return { 'file.min': 'The file is empty.' };
  }
}
