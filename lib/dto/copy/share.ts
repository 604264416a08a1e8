// An old path, kept until nest/ has moved.
export * from '../../host/derived-class.js';
